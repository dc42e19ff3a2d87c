#include "jobs/released/plan.hpp"

#include <numbers>
#include <numeric>

#include "graph/build.hpp"
#include "jobs/released/orders.hpp"
#include "paths/reduce/block_split.hpp"
#include "paths/reduce/twins.hpp"
#include "support/hash.hpp"

namespace betwixt::released {
namespace {

constexpr std::string_view pendant_sources_mark = ", feeders folded";

Units units_of(std::uint64_t items, std::uint64_t size) {
  const std::uint64_t count = (items + size - 1) / size;
  auto stride = static_cast<std::uint64_t>(static_cast<double>(count) / std::numbers::phi) + 1;
  while (count > 0 && std::gcd(stride, count) != 1) ++stride;
  return {items, size, stride};
}

bool is_deep(const Graph& graph) {
  if (graph.weighted || graph.directed || graph.edges() > 2 * Arc{graph.nodes()}) return false;
  Buffer<Node> depth(graph.nodes(), no_node);
  for (const Node v : released::breadth_first_order(graph)) {
    if (depth[v] == no_node) depth[v] = 0;
    if (depth[v] >= 200) return true;
    for (const Node w : graph.neighbours(v)) depth[w] = std::min(depth[w], depth[v] + 1);
  }
  return false;
}

/// Only some runs folded their pendant sources, and their scheme says so.
Reductions reductions_for(const Graph& graph, const Query& query, bool folded) {
  const bool totals_only = !query.pivots && !query.distances && query.cutoff == no_cutoff;
  const bool all_pairs = totals_only && query.all_sources;
  const bool reduces =
      totals_only && !graph.directed && !query.stress && graph.nodes() <= max_nodes / 2;
  const bool deep = all_pairs && is_deep(graph);
  return {.unit_lengths = deep,
          .blocks = reduces,
          .twins = reduces && !graph.weighted && !deep,
          .one_end = reduces && query.all_sources && query.all_targets,
          .pendant_sources = folded && all_pairs && graph.directed,
          .order = query.in_order                ? SourceOrder::as_drawn
                   : all_pairs && graph.directed ? SourceOrder::landmarks
                                                 : SourceOrder::balls};
}

Plan replicated_plan(const Graph& graph, const Work& work, const NodeSet& sources,
                     std::uint64_t per_unit, bool folded) {
  const Query& query = work.query.value();
  const Reductions chosen = reductions_for(graph, query, folded);
  Reducer reducer(graph, query, sources, work.weights, chosen.blocks);
  if (chosen.unit_lengths) reducer.add_unit_lengths();
  if (chosen.blocks) split_into_blocks(reducer, query.endpoints);
  if (chosen.twins) merge_twins(reducer, 200);
  const Graph& now = reducer.current.graph;
  reducer.renumber(released::breadth_first_order(skeleton(now)));
  if (chosen.pendant_sources)
    reducer.adopt_pendant_sources(released::fold_pendant_sources(now, per_unit));
  Buffer<Node> order = reducer.sources(chosen.one_end);
  if (chosen.order != SourceOrder::as_drawn) {
    order = chosen.order == SourceOrder::balls
                ? released::ball_order(skeleton(now), order, per_unit)
                : released::landmark_order(now, order, per_unit);
  }
  const auto [reductions, prepared, map] =
      std::move(reducer).finish(chosen, std::move(order), per_unit);
  Digest digest;
  digest.add(prepared.graph.offsets)
      .add(prepared.graph.heads)
      .add(prepared.sources)
      .add(prepared.source_units);
  return {.scheme =
              fmt::format("replicated layout, {} sources to a unit, arrangement {:.12}{}", per_unit,
                          digest.hex(), reductions.pendant_sources ? pendant_sources_mark : ""),
          .units = units_of(prepared.sources.size(), per_unit),
          .reductions = reductions,
          .prepared = prepared,
          .map = map};
}

Plan partitioned_plan(Node nodes, NodeSet sources, std::uint64_t per_unit, bool in_order) {
  Plan plan{
      .scheme = fmt::format("partitioned layout, {} sources to a unit, in label order", per_unit),
      .units = units_of(sources ? sources->size() : nodes, per_unit),
      .reductions = {.order = in_order ? SourceOrder::as_drawn : SourceOrder::by_label}};
  if (!sources) return plan;
  if (!in_order) std::sort(sources->begin(), sources->end());
  plan.prepared.sources = Buffer<Node>(std::span<const Node>(*sources));
  return plan;
}

}  // namespace

Plan plan_for(const std::string& scheme, const HeldGraph& held, const Work& work,
              const Context& context) {
  if (!work.query) {
    Plan plan = work.plan;
    const bool walks = plan.scheme.ends_with(" walks to a unit");
    plan.units =
        units_of(plan.units.items,
                 walks ? std::clamp<std::uint64_t>(held.nodes() / 32, 4096, 1U << 22U) : 1);
    if (walks) plan.scheme = fmt::format("{} walks to a unit", plan.units.size);
    return plan;
  }
  const Query& query = *work.query;
  const std::uint64_t per_unit = query.in_order                                 ? 1
                                 : query.distances_only && !held.graph.weighted ? 512
                                                                                : 64;
  const NodeSet sources = work.sources();
  if (!held.partitioned) require_room_to_prepare(held, query, true, context);
  Plan plan;
  context.world.on_root([&] {
    plan = held.partitioned ? partitioned_plan(held.nodes(), sources, per_unit, query.in_order)
                            : replicated_plan(held.graph, work, sources, per_unit,
                                              scheme.ends_with(pendant_sources_mark));
    if (query.pivots) plan.pivots = Buffer<Node>(std::span<const Node>(sources.value()));
  });
  return plan;
}

bool lacks_lengths(const Hdf5Reader& part) {
  return part.version() == 1 && part.attributes("/").text("command") == "kpath" &&
         part.has("/adjacency/lengths") && part.size("/adjacency/lengths") == 0;
}

}  // namespace betwixt::released
