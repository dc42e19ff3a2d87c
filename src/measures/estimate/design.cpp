#include "measures/estimate/design.hpp"

#include <array>

#include "engine/survey.hpp"
#include "measures/estimate/exact_cost.hpp"
#include "measures/estimate/trunk.hpp"
#include "paths/search/dag.hpp"
#include "support/hash.hpp"
#include "support/random.hpp"

namespace betwixt {
namespace {

/// Where paths have more hops than this, few nodes are near an end of them, and linear scaling has
/// less variance than the far end.
constexpr unsigned most_hops_for_far_end = 18;

/// A cap beyond the middle of most paths gains nothing, and each hop of it costs a row. Paths by
/// length have more hops than the fewest.
unsigned choose_hop_cap(double hops, bool weighted) {
  if (hops > most_hops_for_far_end) return 0;
  return weighted ? 7 : static_cast<unsigned>(std::clamp(0.7 * hops, 3.0, 8.0));
}

/// The first `count` of a random order of the nodes, so a longer draw starts with a shorter one.
Buffer<Node> draw_distinct(Buffer<Node> nodes, std::uint64_t count, RandomStream random) {
  for (std::size_t i = 0; i < count; ++i)
    std::swap(nodes[i], nodes[i + random.below(nodes.size() - i)]);
  nodes.resize(count);
  return nodes;
}

class Design {
 public:
  Design(const EstimateOptions& options, const HeldGraph& held, const Context& context)
      : options_(options),
        held_(held),
        context_(context),
        world_(context.world),
        sampled_(held),
        exact_(work_of(exact_options(options), held, context)) {}

  Plan plan() {
    const std::uint64_t wanted = options_.pivots.value_or(0);
    if (options_.accuracy == 1)
      return exact_plan("only exact scores are sure to hold all of the top");
    if (wanted >= held_.nodes() || (wanted == 0 && held_.nodes() <= first_pivots))
      return exact_plan();
    if (!held_.graph.directed) {
      trunk_ = find_trunk(held_, context_);
      sampled_ = induced(held_, trunk_.split.numbers, world_);
    }
    if (wanted >= sampled_.nodes() || sampled_.edges() == 0) return exact_plan();
    const double hops = mean_hops(sampled_, 3 * most_hops_for_far_end, world_);
    hop_cap_ = choose_hop_cap(hops, held_.graph.weighted);
    if (wanted != 0) return sampling_plan(wanted);
    ExactCost cost = cost_of_exact(held_, sampled_, hop_cap_ == 0, exact_, context_);
    if (cost.pivots < 3 * first_pivots) return exact_plan(as_cheap, std::move(cost.plan));
    cost.plan.reset();
    return sampling_plan(cost.pivots);
  }

 private:
  static constexpr std::string_view as_cheap = "exact scores cost no more than an estimate here";

  [[nodiscard]] Plan exact_plan(std::string_view why = as_cheap,
                                std::optional<Plan> made = {}) const {
    context_.notes.note("{}, so they are computed", why);
    if (held_.partitioned && sampled_.nodes() < held_.nodes() / 4)
      context_.notes.note(
          "most of this graph is trees and small blocks, which `layout` replicated solves far "
          "sooner");
    return made ? std::move(*made) : make_plan(held_, exact_, context_);
  }

  /// Collective, and whole on the root: the nodes that a pivot may be, along the arcs and against
  /// them. One that reaches nothing would only add variance.
  [[nodiscard]] std::array<Buffer<Node>, 2> populations(std::uint64_t least) const {
    std::array<Buffer<Node>, 2> nodes;
    for (Node v = 0; v < trunk_.anchors.size(); ++v) {
      if (trunk_.anchors[v] != no_node) nodes[0].push_back(v);
    }
    if (!held_.graph.directed) return nodes;
    std::array<std::vector<bool>, 2> is_end;
    is_end.fill(std::vector<bool>(world_.root() ? held_.nodes() : 0));
    stream_edges(
        held_, world_, [](Node, Node) { return true; },
        [&](Node tail, Node head, double /*length*/) { is_end[0][tail] = is_end[1][head] = true; });
    for (std::size_t side = 0; side < 2; ++side) {
      const bool too_few = static_cast<std::uint64_t>(
                               std::count(is_end[side].begin(), is_end[side].end(), true)) < least;
      for (Node v = 0; v < is_end[side].size(); ++v) {
        if (is_end[side][v] || too_few) nodes[side].push_back(v);
      }
    }
    return nodes;
  }

  /// The plan for a sweep of the sampled graph, as yet without sources.
  [[nodiscard]] Plan prepared_plan(std::uint64_t pivots) const {
    Needs needs = sampling_needs(options_, held_.graph, hop_cap_);
    // The graph is still to be numbered for the search.
    needs.in_order = false;
    Strategy strategy;
    world_.on_root([&] {
      strategy = choose_strategy(sampled_.graph, needs,
                                 {.partitioned = held_.partitioned,
                                  .source_count = std::min(pivots, needs.likely_sources)});
      if (strategy.shortcuts.order != SourceOrder::dissection)
        strategy.shortcuts.order = SourceOrder::as_drawn;
    });
    return make_plan(
        sampled_,
        {.needs = needs, .sources = [] { return std::vector<Node>(); }, .weights = trunk_.weights},
        context_, strategy);
  }

  [[nodiscard]] Plan sampling_plan(std::uint64_t pivots) {
    if (!held_.graph.directed) solve_fringe(trunk_, held_, exact_.needs.value(), context_);
    const std::uint64_t against = held_.graph.directed ? pivots / 2 : 0;
    std::array<Buffer<Node>, 2> nodes = populations(pivots - against);
    Plan plan = prepared_plan(pivots);
    world_.on_root([&] {
      plan.sampling = {trunk_.split, hop_cap_, nodes[0].size(), nodes[1].size()};
      const std::array drawn = {
          draw_distinct(std::move(nodes[0]), pivots - against, {options_.seed, Purpose::pivots, 1}),
          draw_distinct(std::move(nodes[1]), against, {options_.seed, Purpose::pivots, 2})};
      std::array<Buffer<Node>, 2> sources;
      Buffer<Node> in_turn;
      for (std::uint64_t i = 0; i < pivots; ++i) {
        const std::size_t side = against == 0 ? 0 : i % 2;
        const Node pivot = drawn[side][sources[side].size()];
        const Node v = trunk_.anchors.empty() ? pivot : trunk_.anchors[pivot];
        sources[side].push_back(held_.partitioned ? v : plan.map.images[v]);
        in_turn.push_back(pivot);
      }
      // Any units are a fair sample already, and the first of them are the first pivots.
      plan.units = {sources[0].size(), max_lanes, 0};
      plan.pivots = std::move(in_turn);
      plan.prepared.sources = std::move(sources[0]);
      plan.sampling.sources_against = std::move(sources[1]);
      plan.scheme = fmt::format("{}, hop cap {}, sample {:.12}", plan.scheme, hop_cap_,
                                Digest().add(plan.pivots).add(trunk_.split.numbers).hex());
    });
    return plan;
  }

  const EstimateOptions& options_;
  const HeldGraph& held_;
  const Context& context_;
  const Communicator& world_;
  HeldGraph sampled_;  ///< the trunk, or all of a directed graph
  Work exact_;
  Trunk trunk_;
  unsigned hop_cap_ = 0;
};

}  // namespace

BetweennessOptions exact_options(const EstimateOptions& options) {
  return {.edges = options.edges, .endpoints = options.endpoints, .normalize = options.normalize};
}

Needs sampling_needs(const EstimateOptions& options, const Graph& graph, unsigned hop_cap) {
  return {.all_sources = false,
          .edges = options.edges,
          // In an undirected graph, the trunk's split has those in closed form.
          .endpoints = options.endpoints && graph.directed,
          .linear = hop_cap == 0,
          .hop_cap = hop_cap,
          .likely_sources = options.pivots ? UINT64_MAX : likely_pivots,
          .pivots = true,
          .in_order = true,
          .distances = hop_cap == 0 || !graph.weighted};
}

Plan plan_estimate(const EstimateOptions& options, const HeldGraph& held, const Context& context) {
  return Design(options, held, context).plan();
}

}  // namespace betwixt
