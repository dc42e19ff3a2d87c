#include "measures/plan.hpp"

#include "paths/prepare/prepare.hpp"
#include "support/hash.hpp"

namespace betwixt {
namespace {

/// Another preparation must give another scheme. The weights and the way back follow from the
/// graph, the options and these four arrays; if ever they do not, they have to go into the digest.
std::string scheme_of(const Plan& plan) {
  const PreparedGraph& prepared = plan.prepared;
  const std::string digest = Digest()
                                 .add(prepared.graph.offsets)
                                 .add(prepared.graph.heads)
                                 .add(prepared.sources)
                                 .add(prepared.source_units)
                                 .hex();
  return fmt::format("replicated layout, {} sources to a unit, arrangement {:.12}{}",
                     plan.units.size, digest, plan.shortcuts.feeders ? ", feeders folded" : "");
}

}  // namespace

void require_room_to_prepare(const HeldGraph& held, const Needs& needs, bool on_skeleton,
                             const Context& context) {
  const Graph& graph = held.graph;
  const std::uint64_t for_copy = graph.arcs() * (graph.weighted ? 12 : 4);
  // The way back from a reduced graph, which has more to it where paths are counted.
  const std::uint64_t for_map = needs.edges ? graph.edges() * (needs.stress ? 32 : 16) : 0;
  const std::uint64_t for_skeleton = on_skeleton ? graph.edges() * (graph.weighted ? 56 : 24) : 0;
  context.require(std::uint64_t{graph.nodes()} * (needs.stress && !graph.directed ? 100 : 64) +
                      std::max(for_copy + for_map, for_skeleton),
                  "preparing the graph");
}

Plan make_plan(const HeldGraph& held, const Work& work, const Context& context,
               const std::optional<Strategy>& forced) {
  if (work.own_plan) return work.own_plan();
  if (!work.needs) return work.plan;
  const Needs& needs = work.needs.value();
  const NodeSet sources = work.sources();
  if (needs.trips) context.require(work.weights.trips.arcs() * 28, "the trips");
  if (!held.partitioned) require_room_to_prepare(held, needs, false, context);
  const Circumstances circumstances{.partitioned = held.partitioned,
                                    .source_count = sources ? sources->size() : held.nodes()};
  Strategy strategy;
  context.world.on_root(
      [&] { strategy = forced ? *forced : choose_strategy(held.graph, needs, circumstances); });
  context.world.broadcast(strategy);
  if (strategy.shortcuts.order == SourceOrder::dissection)
    require_room_to_prepare(held, needs, true, context);
  Plan plan;
  context.world.on_root([&] {
    if (needs.pivots) plan.pivots = Buffer<Node>(std::span<const Node>(sources.value()));
    if (!held.partitioned) {
      auto [shortcuts, prepared, map] = prepare(held.graph, needs, sources, work.weights, strategy);
      plan.units = Units::scattered(prepared.sources.size(), strategy.sources_per_unit);
      plan.shortcuts = shortcuts;
      plan.prepared = std::move(prepared);
      plan.map = std::move(map);
      plan.scheme = scheme_of(plan);
      return;
    }
    plan.shortcuts = strategy.shortcuts;
    plan.units = Units::scattered(circumstances.source_count, strategy.sources_per_unit);
    plan.scheme =
        fmt::format("partitioned layout, {} sources to a unit, in label order", plan.units.size);
    plan.prepared.trips = work.weights.trips;
    if (!sources) return;
    Buffer<Node> order{std::span<const Node>(*sources)};
    if (plan.shortcuts.order == SourceOrder::by_label) std::sort(order.begin(), order.end());
    plan.prepared.sources = std::move(order);
  });
  return plan;
}

}  // namespace betwixt
