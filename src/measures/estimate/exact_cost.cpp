#include "measures/estimate/exact_cost.hpp"

#include "graph/components.hpp"

namespace betwixt {
namespace {

/// The arcs and nodes that sweeps from all nodes pass, if each passes its whole component.
double sweep_steps(const Graph& graph) {
  DisjointSets sets = components(graph);
  double steps = 0;
  for (Node v = 0; v < graph.nodes(); ++v) steps += sets.size_of(v) * (graph.degree(v) + 2.0);
  return steps;
}

/// What a source of an exact sweep costs, in pivots. It has near sources in its batch, and one sum.
double cost_of_a_source(const Graph& graph, bool deep) {
  if (graph.weighted && !deep) return 0.75;
  return graph.directed ? 0.17 : 0.3;
}

/// On the root. Nothing unless the plan gets a dissection, whose every unit passes all the
/// shortcuts.
std::optional<double> cost_of_dissection(const Plan& plan, const Query& query) {
  const Graph& graph = plan.prepared.graph;
  const Strategy strategy =
      choose_strategy(graph, query, {.planned = plan.reductions, .sources = plan.prepared.sources});
  if (strategy.search != SearchKind::dissection) return std::nullopt;
  return (graph.weighted ? 1.5 : 3.7) *
         static_cast<double>(plan.units.count() * strategy.shortcuts) /
         std::max<Node>(graph.nodes(), 1);
}

}  // namespace

ExactCost cost_of_exact(const HeldGraph& held, const HeldGraph& sampled, bool deep,
                        const Work& exact, const Context& context) {
  const Communicator& world = context.world;
  std::uint64_t sources = 0;
  for (Node v = 0; held.peers.root() && v < sampled.graph.nodes(); ++v)
    sources += sampled.graph.degree(v) > 0 ? 1U : 0U;
  const double plain = static_cast<double>(world.sum(sources)) * cost_of_a_source(held.graph, deep);
  // Few sources are far apart, and then each costs about as much as a pivot.
  const double at_most = exact.source_count;
  ExactCost cost{static_cast<std::uint64_t>(std::min(plain, at_most))};
  if (held.partitioned) return cost;

  const Query& query = exact.query.value();
  Strategy strategy;
  world.on_root(
      [&] { strategy = choose_strategy(held.graph, query, {.source_count = exact.source_count}); });
  world.broadcast(strategy);
  const bool dissects = strategy.reductions.order == SourceOrder::dissection;
  if (!dissects && !strategy.reductions.blocks) return cost;
  if (!dissects) strategy.reductions.order = SourceOrder::as_drawn;
  Plan plan = make_plan(held, exact, context, strategy);
  world.on_root([&] {
    // Small savings are left out, so that the layouts nearly always decide alike.
    const double reduced = plain * sweep_steps(plan.prepared.graph) / sweep_steps(sampled.graph);
    double pivots = reduced < plain / 4 ? reduced : plain;
    if (dissects) pivots = std::min(pivots, cost_of_dissection(plan, query).value_or(pivots));
    cost.pivots = static_cast<std::uint64_t>(std::min(pivots, at_most));
  });
  world.broadcast(cost.pivots);
  if (dissects) cost.plan = std::move(plan);
  return cost;
}

}  // namespace betwixt
