#include "measures/removal/loop.hpp"

#include "engine/graph_scans.hpp"
#include "measures/betweenness.hpp"
#include "measures/estimate.hpp"
#include "measures/removal/bisection.hpp"
#include "measures/removal/rescorer.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// A score below this counts as 0, and so ties with 0.
constexpr double negligible = 1e-12;

/// Collective. On every rank, in either layout.
EdgeTable list_edges(const HeldGraph& held, const Context& context) {
  const Graph& graph = held.graph;
  context.require(context.world.root() ? held.edges() * (graph.weighted ? 16 : 8) : 0,
                  "the list of the edges");
  EdgeList list{.weighted = graph.weighted};
  stream_edges(
      held, context.world, [](Node, Node) { return true; },
      [&](Node tail, Node head, double length) { list.add(tail, head, length); });
  EdgeTable table{held.nodes(),          graph.directed,          graph.weighted,
                  std::move(list.edges), std::move(list.lengths), graph.zones};
  context.replicate(table);
  return table;
}

/// Components as one region, which spares each the cost of starting a computation.
Region united(std::span<Region> components) {
  if (components.size() == 1) return std::move(components[0]);
  Region all;
  for (const Region& component : components) {
    all.nodes.insert(all.nodes.end(), component.nodes.begin(), component.nodes.end());
    all.edges.insert(all.edges.end(), component.edges.begin(), component.edges.end());
  }
  std::ranges::sort(all.nodes);
  std::ranges::sort(all.edges);
  return all;
}

}  // namespace

/// Every rank follows the removals. The root alone has the scores and chooses, so that rounding
/// cannot part the ranks.
class RemovalLoop::Progression {
 public:
  Progression(const RemovalLoop& loop, const RoundContext& round_context)
      : loop_(loop),
        rules_(loop.rules_),
        world_(loop.context_.world),
        sums_(*round_context.worker_states[0].sums),
        rescorer_(loop.context_, round_context) {}

  std::uint64_t round(std::uint64_t done) {
    // Not before, since the sums of a checkpoint come after the workers are made.
    if (!remains_) world_.together([&] { start(); });
    ResidualGraph& remains = remains_.value();
    const std::uint64_t all = loop_.units.count();
    if (loop_.has_gone_far_enough(remains)) return all;
    if (!rescore(remains.take_changes())) {
      loop_.cancelled_progress_ =
          rescorer_.cancelled_fraction() * static_cast<double>(std::min(rules_.batch, all - done));
      return done;
    }
    std::vector<Choice> batch;
    if (world_.root()) batch = choose(std::min(rules_.batch, all - done));
    world_.broadcast(batch);
    if (batch.empty()) return all;
    std::vector<Item> items(batch.size());
    std::ranges::transform(batch, items.begin(), &Choice::item);
    world_.together([&] { remains.remove(items); });
    // After the last collective; see RoundContext::settle.
    for (const Choice& choice : batch) {
      sums_.reals[step].values[choice.item] = static_cast<double>(++done);
      sums_.reals[score].values[choice.item] = choice.score;
    }
    return done;
  }

 private:
  struct Choice {
    Item item;
    double score;
  };

  void start() {
    remains_.emplace(loop_.table_, rules_.kind, sums_.reals[step].values);
    if (world_.root()) board_ = TournamentTree(loop_.table_.count(rules_.kind));
  }

  /// Returns false if that was given up.
  bool rescore(std::vector<Region> changes) {
    // An estimate depends on its component alone, and so not on when the run was resumed.
    const auto others = std::partition(changes.begin(), changes.end(), [&](const Region& region) {
      return !region.masses.empty() || region.nodes.size() > rules_.pivots;
    });
    return std::all_of(changes.begin(), others,
                       [&](const Region& region) {
                         return rescore(region, region.nodes.size() > rules_.pivots);
                       }) &&
           (others == changes.end() || rescore(united({others, changes.end()}), false));
  }

  bool rescore(const Region& region, bool estimated) {
    const bool edges = rules_.kind == Removing::edges;
    if (region.items(rules_.kind).empty()) return true;
    Graph graph;
    world_.together([&] { graph = remains_.value().graph_of(region); });
    const auto exactly = [&] {
      v2::BetweennessOptions options{.edges = edges};
      if (!region.masses.empty()) options.node_weights = region.masses;
      return rescorer_.score(graph, std::move(options), graph.nodes());
    };
    const v2::EstimateOptions sample{.pivots = rules_.pivots, .seed = rules_.seed};
    std::optional<Scores> found =
        estimated ? rescorer_.score(graph, sample, rules_.pivots) : exactly();
    // Pivots that meet no inner node do not show that there is none. Paths are then few and short.
    if (estimated && found &&
        world_.any(world_.root() && std::ranges::max(found->nodes[0].values) < negligible))
      found = exactly();
    if (!found || !world_.root()) return found.has_value();
    Buffer<double>& values = (edges ? found->edges : found->nodes)[0].values;
    for (double& value : values) value = value < negligible ? 0 : value;
    board_.set(region.items(rules_.kind), values);
    Buffer<std::uint64_t>& met = sums_.counts[0].values;
    met[blurred_ties] |= found->loses_edge_in_tie ? 1U : 0U;
    met[too_few_pivots] |= found->findings.flag("too_few_pivots") ? 1U : 0U;
    return true;
  }

  std::vector<Choice> choose(std::uint64_t count) {
    std::vector<Choice> batch;
    if (loop_.has_nothing_to_remove(remains_.value(), board_)) return batch;
    while (batch.size() < count && !board_.empty()) {
      const Item leader = board_.leader();
      batch.push_back({leader, board_.score(leader)});
      board_.drop(leader);
    }
    return batch;
  }

  const RemovalLoop& loop_;
  const RemovalRules& rules_;
  const Communicator& world_;
  Sums& sums_;
  Rescorer rescorer_;
  std::optional<ResidualGraph> remains_;
  TournamentTree board_{0};
};

Work removal_work(std::uint64_t removals) {
  return {.plan = {.scheme = "one removal to a unit", .units = {removals, 1, 0}}};
}

RemovalLoop::RemovalLoop(const RemovalRules& rules, const Setup& setup)
    : table_(list_edges(setup.held, setup.context)),
      rules_(rules),
      held_(setup.held),
      context_(setup.context) {
  item = "removal";
  why_rounds = "each removal depends on all the earlier ones";
  nests_runs = true;
  estimable = true;
  scores_edges = rules.kind == Removing::edges;
  for (const Kind kind [[maybe_unused]] : {step, score})
    sums.reals.emplace_back(Shape{table_.count(rules.kind), Copies::same});
  sums.counts.emplace_back(Shape{doubts, Copies::same});
  if (held_.team.size() > 1)
    context_.notes.note("each rank keeps what is left of the graph whole, in any `layout`");
}

void RemovalLoop::explain_prediction(const std::string& remedies) {
  why_sooner = fmt::format(
      "the predicted time takes every removal to cost as much as the first ones, and may be far "
      "too long: removals get cheaper as the graph falls apart, and the run may end before the "
      "last. The lower end of the likely time counts only the removals that are needed to halve "
      "the largest component, estimated from a cut through it. For a shorter run, {}",
      remedies);
}

double RemovalLoop::costly_units() const {
  return std::max(removals_to_halve(table_.skeleton(), rules_.kind), 1.0);
}

MemoryNeeds RemovalLoop::build_tables() {
  strategy =
      fmt::format("removal loop, {} of the changed components{}",
                  rules_.pivots < table_.nodes ? "estimates" : "exact scores",
                  scores_edges && !table_.directed && table_.zones.empty() ? " or blocks" : "");
  const std::uint64_t nodes = table_.nodes;
  const std::uint64_t edges = table_.ends.size();
  const std::uint64_t for_graph = 8 * nodes + edges * (table_.weighted ? 24 : 8);
  // The lists of the components and of the changes, the tournament tree, and a region's graph both
  // plain and prepared.
  const std::uint64_t once =
      sums.bytes() + 32 * table_.count(rules_.kind) + 96 * nodes + 24 * edges + 2 * for_graph;
  // The first computation is the largest, and refuses what this lets through.
  return {.purpose = "the removals and their scores",
          .scores = 48 * nodes + 24 * edges,
          .once = once,
          .least = 2 * mebibyte + 256 * nodes + 4 * for_graph};
}

Measure::Round RemovalLoop::rounds(const RoundContext& round_context) const {
  return [progression = std::make_shared<Progression>(*this, round_context)](std::uint64_t done) {
    return progression->round(done);
  };
}

Scores RemovalLoop::scores(double fraction) const {
  const Buffer<double>& steps = sums.reals[step].values;
  std::vector<Item> order;
  for (Item i = 0; i < steps.size(); ++i) {
    if (steps[i] != 0) order.push_back(i);
  }
  std::ranges::sort(order, {}, [&](Item i) { return steps[i]; });
  Scores found;
  order.resize(conclude(order, fraction == 1, found));
  Column own_steps{std::string(removal_step), Buffer<double>(steps.size()), true};
  Column own_scores{"removal_betweenness", Buffer<double>(steps.size())};
  for (const Item i : order) {
    own_steps.values[i] = steps[i];
    own_scores.values[i] = sums.reals[score].values[i];
  }
  for (Column* const column : {&own_steps, &own_scores})
    (scores_edges ? found.edges : found.nodes).push_back(std::move(*column));
  found.findings.set("removals", order.size());
  add_warnings(found);
  if (held_.partitioned) keep_own_rows(found);
  return found;
}

void RemovalLoop::add_warnings(Scores& found) const {
  const Buffer<std::uint64_t>& met = sums.counts[0].values;
  if (met[blurred_ties] != 0) {
    found.warnings.emplace_back(
        "the lengths span so much that a whole edge can be lost in a tie between two paths. "
        "Scores, and so the order of the removals, may then be off");
  }
  if (met[too_few_pivots] != 0) {
    found.warnings.push_back(worded(
        "in some of the estimates few pivots met the top nodes, so the order of the removals is "
        "rough. Take more `pivots`"));
  }
}

void RemovalLoop::keep_own_rows(Scores& found) const {
  const auto cut = [](std::vector<Column>& columns, std::uint64_t first, std::uint64_t count) {
    for (Column& column : columns)
      column.values = Buffer<double>(std::span<const double>(column.values).subspan(first, count));
  };
  cut(found.nodes, held_.first_node(), held_.own_nodes());
  const std::uint64_t edges = own_edges(held_);
  cut(found.edges, held_.team.sum_of_earlier(edges), edges);
}

}  // namespace betwixt
