#include "measures/estimate/design.hpp"

#include <array>

#include "engine/graph_scans.hpp"
#include "engine/zone_split.hpp"
#include "measures/estimate/break_even.hpp"
#include "measures/estimate/by_weight.hpp"
#include "measures/estimate/core_blocks.hpp"
#include "paths/select.hpp"
#include "support/hash.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace betwixt {
namespace {

/// Above this mean number of hops, few nodes are near an end of a path. Linear scaling then has
/// less variance than the far-end estimator.
constexpr unsigned most_hops_for_far_end = 18;
constexpr unsigned largest_hop_cap = 8;

/// Returns 0 for linear scaling. Each hop of the cap costs a row, and a cap beyond the middle of
/// most paths gains nothing. With lengths, paths have more hops than the BFS count `hops`.
unsigned choose_hop_cap(double hops, bool weighted) {
  if (hops > most_hops_for_far_end) return 0;
  return weighted ? 7 : static_cast<unsigned>(std::clamp<double>(0.7 * hops, 3.0, largest_hop_cap));
}

/// Whether the weights span too much for linear scaling. It subtracts a node's own weight from a
/// sum that includes the nodes beyond it, so far smaller weights would be lost to rounding.
bool span_too_much(const EndWeights& weights) {
  return std::ranges::any_of(
      std::array{weights.sources, weights.targets}, [](const Array<double>& values) {
        // The weights are scaled so that the largest is about 1.
        return std::ranges::any_of(values,
                                   [](double weight) { return weight > 0 && weight < 1e-13; });
      });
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
  Design(const EstimateOptions& options, const Work& exact, const HeldGraph& held,
         const Context& context)
      : options_(options),
        held_(held),
        context_(context),
        world_(context.world),
        zones_(held, context),
        sampled_(zones_.held()),
        exact_(exact),
        by_weight_(exact.query.value().nonuniform),
        sides_(sampled_.graph.directed || exact.query.value().asymmetric ? 2 : 1) {}

  Plan plan() {
    const std::uint64_t wanted = options_.pivots.value_or(0);
    if (options_.accuracy == 1)
      return exact_plan("only exact scores are sure to hold all of the top");
    if (wanted >= exact_.source_count || (wanted == 0 && exact_.source_count <= first_pivots))
      return exact_plan();
    if (wanted == 1 && sides_ == 2) {
      refuse(
          "where sources and targets have different weights, at least 2 `pivots` are needed: one "
          "for each");
    }
    if (!sampled_.graph.directed) {
      core_ = find_core_blocks(held_, context_);
      sampled_ = induced(held_, core_.split.numbers, world_);
    }
    if (wanted >= std::min(sampled_.nodes(), held_.nodes()) || sampled_.edges() == 0)
      return exact_plan();
    const double hops = mean_hops(sampled_, 3 * most_hops_for_far_end, world_);
    hop_cap_ = choose_hop_cap(hops, held_.graph.weighted);
    if (hop_cap_ == 0 && world_.any(span_too_much(exact_.weights.ends))) hop_cap_ = largest_hop_cap;
    if (wanted != 0) return sampling_plan(wanted);
    BreakEven even = break_even(held_, sampled_, hops,
                                sampling_query(options_, held_.graph, hop_cap_), exact_, context_);
    if (even.pivots < 3 * first_pivots) return exact_plan(as_cheap, std::move(even.plan));
    even.plan.reset();
    return sampling_plan(even.pivots);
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

  /// Collective; the result is on the root. The candidate pivots of each side: starts of paths,
  /// then ends of paths. Nodes that reach nothing are left out, since they would only add variance.
  [[nodiscard]] std::array<Buffer<Node>, 2> populations(std::uint64_t least) const {
    std::array<Buffer<Node>, 2> nodes;
    for (std::size_t side = 0; side < sides_; ++side) {
      nodes[side] = indices_where(static_cast<Node>(core_.anchors.size()),
                                  [&](Node v) { return core_.anchors[v] != no_node; });
    }
    if (!sampled_.graph.directed) return nodes;
    std::array<std::vector<bool>, 2> is_end;
    is_end.fill(std::vector<bool>(world_.root() ? held_.nodes() : 0));
    stream_edges(
        held_, world_, [](Node, Node) { return true; },
        [&](Node tail, Node head, double /*length*/) {
          is_end[0][tail] = is_end[1][head] = true;
          if (!held_.graph.directed) is_end[1][tail] = is_end[0][head] = true;
        });
    for (std::size_t side = 0; side < 2; ++side) {
      const bool too_few = static_cast<std::uint64_t>(
                               std::count(is_end[side].begin(), is_end[side].end(), true)) < least;
      for (Node v = 0; v < is_end[side].size(); ++v) {
        if (is_end[side][v] || too_few) nodes[side].push_back(v);
      }
    }
    return nodes;
  }

  [[nodiscard]] Node anchor_of(Node v) const {
    return core_.anchors.empty() ? v : core_.anchors[v];
  }

  /// Side 0 sees pairs from their sources, side 1 from their targets. `weights` is by anchor.
  struct Side {
    std::uint64_t population = 0;
    Buffer<Node> pivots;
    EndWeights weights;
  };

  /// On the root. Side 1 swaps the source weights x and the target weights y.
  [[nodiscard]] Side draw_side(std::size_t side, Buffer<Node> nodes, std::uint64_t count) const {
    const RandomStream random(options_.seed, Purpose::pivots, 1 + side);
    EndWeights given = exact_.weights.ends;
    // Undo the swap of sources and targets that was made for the exact scores.
    if (exact_.query.value().reverse) std::swap(given.sources, given.targets);
    const auto seen = [&](Mass mass) {
      return side == 0 ? mass : Mass{mass.targets, mass.sources};
    };
    const auto own = [&](Node v) { return given.mass(v); };
    const bool whole = core_.anchors.empty();
    const Node anchors = whole ? held_.nodes() : sampled_.nodes();
    Buffer<double> targets = tabulate(by_weight_ || !whole ? anchors : 0, [&](Node v) {
      return seen(whole ? own(v) : core_.masses[v]).targets;
    });
    if (!by_weight_) {
      const std::uint64_t population = nodes.size();
      return {population, draw_distinct(std::move(nodes), count, random), {{}, std::move(targets)}};
    }
    const Array<Mass> outside = whole ? sums_of_others(held_.nodes(), own) : core_.outside;
    Buffer<Candidate> candidates;
    for (const Node v : nodes) {
      const Candidate candidate{v, anchor_of(v), seen(own(v)).sources,
                                seen(outside[anchor_of(v)]).targets};
      if (candidate.weight * candidate.partners > 0) candidates.push_back(candidate);
    }
    if (candidates.empty()) return {};
    auto [pivots, factors] = draw_by_weight(candidates, anchors, count, random);
    return {candidates.size(), std::move(pivots), {std::move(factors), std::move(targets)}};
  }

  /// The plan for a sweep of the sampled graph, as yet without sources.
  [[nodiscard]] Plan prepared_plan(std::uint64_t pivots) const {
    Query query = sampling_query(options_, held_.graph, hop_cap_);
    // Allow the nodes to be renumbered for the search.
    query.in_order = false;
    Recipe recipe;
    world_.on_root([&] {
      recipe = choose_recipe(sampled_.graph, query, std::min(pivots, query.likely_sources),
                             held_.partitioned, context_.forced_method);
      if (recipe.reductions.order != SourceOrder::dissection)
        recipe.reductions.order = SourceOrder::as_drawn;
    });
    return make_plan(sampled_, {.query = query, .sources = [] { return std::vector<Node>(); }},
                     context_, recipe);
  }

  [[nodiscard]] Plan sampling_plan(std::uint64_t pivots) {
    if (!sampled_.graph.directed) solve_periphery(core_, held_, exact_, context_);
    const std::uint64_t against = sides_ == 2 ? pivots / 2 : 0;
    std::array<Buffer<Node>, 2> nodes = populations(by_weight_ ? 0 : pivots - against);
    std::array<Side, 2> sides;
    bool has_pairs = true;
    world_.on_root([&] {
      for (std::size_t side = 0; side < sides_; ++side) {
        sides[side] =
            draw_side(side, std::move(nodes[side]), side == 0 ? pivots - against : against);
        has_pairs &= sides[side].population > 0;
      }
    });
    world_.broadcast(has_pairs);
    if (!has_pairs) return exact_plan("no pair with any weight is left to sample");
    Plan plan = prepared_plan(pivots);
    world_.on_root([&] { add_pivots(plan, sides); });
    return plan;
  }

  void add_pivots(Plan& plan, const std::array<Side, 2>& sides) const {
    const auto planned = [&](Node v) { return held_.partitioned ? v : plan.map.images[v]; };
    const auto renumbered = [&](const Array<double>& by_anchor) {
      const Array<double> values = zones_.spread(by_anchor);
      Buffer<double> result = filled<double>(values.size());
      parallel_for(static_cast<Node>(values.size()), light_grain,
                   [&](Node v) { result[planned(v)] = values[v]; });
      return result;
    };
    std::array<Buffer<Node>, 2> sources;
    Buffer<Node> in_turn;
    for (std::uint64_t i = 0; i < sides[0].pivots.size() + sides[1].pivots.size(); ++i) {
      const std::size_t side = i % sides_;
      const Node pivot = sides[side].pivots[i / sides_];
      sources[side].push_back(planned(zones_.start(anchor_of(pivot), side == 1)));
      in_turn.push_back(pivot);
    }
    // Any set of units is a fair sample, so keep the units in the order of the draw.
    plan.units = {sources[0].size(), max_lanes, 0};
    plan.pivots = std::move(in_turn);
    plan.prepared.sources = std::move(sources[0]);
    plan.prepared.source_weights = renumbered(sides[0].weights.sources);
    plan.prepared.target_weights = renumbered(sides[0].weights.targets);
    plan.sampling = {core_.split,
                     hop_cap_,
                     sides[0].population,
                     sides[1].population,
                     std::move(sources[1]),
                     {renumbered(sides[1].weights.sources), renumbered(sides[1].weights.targets)},
                     by_weight_};
    plan.scheme = fmt::format("{}, hop cap {}, sample {:.12}", plan.scheme, hop_cap_,
                              Digest().add(plan.pivots).add(core_.split.numbers).hex());
  }

  const EstimateOptions& options_;
  const HeldGraph& held_;
  const Context& context_;
  const Communicator& world_;
  ZoneSplit zones_;
  HeldGraph sampled_;  ///< the core blocks, or the whole graph if it is directed or has zones
  const Work& exact_;
  bool by_weight_;
  std::size_t sides_;
  CoreBlocks core_;
  unsigned hop_cap_ = 0;
};

}  // namespace

BetweennessOptions exact_options(const EstimateOptions& options) {
  return {.edges = options.edges,
          .endpoints = options.endpoints,
          .normalize = options.normalize,
          .node_weights = options.node_weights,
          .source_weights = options.source_weights,
          .target_weights = options.target_weights};
}

Query sampling_query(const EstimateOptions& options, const Graph& graph, unsigned hop_cap) {
  return {.all_sources = false,
          .edges = options.edges,
          // In an undirected graph, solve_periphery() credits the end points in closed form.
          .endpoints = options.endpoints && graph.directed_or_zoned(),
          .linear = hop_cap == 0,
          .hop_cap = hop_cap,
          .likely_sources = options.pivots ? UINT64_MAX : likely_pivots,
          .pivots = true,
          .in_order = true,
          .distances = hop_cap == 0 || !graph.weighted,
          .depths = hop_cap != 0 && !graph.weighted};
}

Plan plan_estimate(const EstimateOptions& options, const Work& exact, const HeldGraph& held,
                   const Context& context) {
  return Design(options, exact, held, context).plan();
}

}  // namespace betwixt
