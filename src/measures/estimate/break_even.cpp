#include "measures/estimate/break_even.hpp"

#include "paths/select.hpp"

namespace betwixt {
namespace {

double least_cost(const Query& query, const Profile& profile) {
  return rank_methods(query, profile).front().cost;
}

/// On the root. What the exact scores cost by this plan. In the dissection's order it builds the
/// tables, since only they show whether the dissection can be used. The pivots would get that order
/// too, so `drawn` gets its fill.
double cost_of_plan(const Graph& graph, const Plan& plan, const Query& query, double hops,
                    Profile& drawn, const Context& context) {
  const Context alone{.memory = context.memory, .simd = context.simd};
  const HeldGraph held = HeldGraph::whole(alone.world, graph);
  const SweptGraph swept(held, plan.prepared, plan.map, query, {}, alone);
  PathTask task = make_task(swept, plan.reductions, plan.units, query, alone, 0, 0, plan.profile);
  if (plan.reductions.order == SourceOrder::dissection) {
    drawn.reductions.order = SourceOrder::dissection;
    drawn.fill = task.profile.fill;
    drawn.assume(std::max(hops, task.profile.hops), false);
    return select_method(task).cost;
  }
  // The sources may not be in their order yet, so of the probe only the reach holds.
  const double reach = task.profile.reach;
  task.profile.assume(hops, true);
  task.profile.reach = reach;
  return least_cost(query, task.profile);
}

}  // namespace

BreakEven break_even(const HeldGraph& held, const HeldGraph& sampled, double hops,
                     const Query& sampling, const Work& exact, const Context& context) {
  const Communicator& world = context.world;
  const Query& query = exact.query.value();
  std::uint64_t sources = 0;
  for (Node v = 0; held.peers.root() && v < sampled.graph.nodes(); ++v)
    sources += sampled.graph.degree(v) > 0 ? 1U : 0U;
  // These two profiles are assumed and not probed, so that both layouts decide alike.
  Profile whole{.directed = sampled.graph.directed,
                .weighted = held.graph.weighted,
                .reductions = {.one_end = !sampled.graph.directed && !query.asymmetric},
                .nodes = static_cast<double>(sampled.nodes()),
                .arcs = static_cast<double>(sampled.partition.arcs()),
                .sources = static_cast<double>(world.sum(sources))};
  Profile drawn = whole;
  drawn.reductions = {};
  drawn.sources = static_cast<double>(sampling.likely_sources);
  whole.assume(hops, true);
  drawn.assume(hops, false);
  const auto in_pivots = [&](double cost) {
    // Few sources are far apart, and then each costs about as much as a pivot.
    return static_cast<std::uint64_t>(
        std::min<double>(cost / least_cost(sampling, drawn) * drawn.sources, exact.source_count));
  };
  const double plain = least_cost(query, whole);
  // Without lengths, the plan's order and small reductions save more than that profile assumes.
  BreakEven found{in_pivots((whole.weighted ? 1 : 0.75) * plain)};
  if (held.partitioned) return found;

  Recipe recipe;
  const Graph& searched = held.graph.zones.empty() ? held.graph : sampled.graph;
  world.on_root([&] { recipe = choose_recipe(searched, query, exact.source_count, false); });
  world.broadcast(recipe);
  const bool dissects = recipe.reductions.order == SourceOrder::dissection;
  if (!dissects && !recipe.reductions.blocks) return found;
  // Ordering the sources would take long in a small world, and the cost does not need it.
  if (!dissects) recipe.reductions.order = SourceOrder::as_drawn;
  const bool reusable = dissects && context.forced_method.empty();
  Plan plan = make_plan(held, exact, context, reusable ? std::nullopt : std::optional(recipe));
  world.on_root([&] {
    // Small savings are left out, again so that both layouts decide alike.
    const double cost = cost_of_plan(searched, plan, query, hops, drawn, context);
    if (cost < plain / 4) found.pivots = in_pivots(cost);
  });
  world.broadcast(found.pivots);
  if (reusable) found.plan = std::move(plan);
  return found;
}

}  // namespace betwixt
