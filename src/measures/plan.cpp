#include "measures/plan.hpp"

#include "engine/preparing.hpp"
#include "engine/zone_split.hpp"
#include "paths/reduce/prepare.hpp"
#include "paths/select.hpp"
#include "support/hash.hpp"

namespace betwixt {
namespace {

/// Another preparation must give another scheme. The weights and the ScoreMap follow from the
/// graph, the options and these four arrays. Anything that does not has to go into the digest.
std::string scheme_of(const Plan& plan) {
  const PreparedGraph& prepared = plan.prepared;
  const std::string digest = Digest()
                                 .add(prepared.graph.offsets)
                                 .add(prepared.graph.heads)
                                 .add(prepared.sources)
                                 .add(prepared.source_units)
                                 .hex();
  return fmt::format("replicated layout, {} sources to a unit, arrangement {:.12}{}",
                     plan.units.size, digest,
                     plan.reductions.pendant_sources ? ", feeders folded" : "");
}

/// Only the fill of the dissection's order shows whether a method will use that order. The other
/// methods are faster without it. Keeps the profile if the order stays.
bool order_pays(Plan& plan, const Query& query) {
  if (plan.reductions.order != SourceOrder::dissection) return true;
  const Profile profile = profile_of(plan.prepared, plan.reductions, plan.units, query);
  if (rank_methods(query, profile).front().method->needs_dissection_order()) plan.profile = profile;
  return plan.profile.has_value();
}

std::uint64_t bytes_to_prepare(const Graph& graph, const Query& query, bool on_skeleton) {
  const std::uint64_t for_copy = graph.arcs() * (graph.weighted ? 12 : 4);
  // The way back from a reduced graph, which has more to it where paths are counted.
  const std::uint64_t for_map = query.edges ? graph.edges() * (query.stress ? 32 : 16) : 0;
  const std::uint64_t for_skeleton = on_skeleton ? graph.edges() * (graph.weighted ? 56 : 24) : 0;
  return std::uint64_t{graph.nodes()} * (query.stress && !graph.directed ? 100 : 64) +
         std::max(for_copy + for_map, for_skeleton);
}

/// The work that the searches see, on a graph whose zones are split.
Work with_zones_split(const Work& work, const ZoneSplit& zones) {
  const bool against = work.query.value().reverse;
  const PairWeights& weights = work.weights;
  return {.query = work.query,
          .sources =
              [&work, &zones, against] {
                NodeSet sources = work.sources();
                if (!sources) return sources;
                for (Node& v : *sources) v = zones.start(v, against);
                return sources;
              },
          .weights = {{zones.spread(weights.ends.sources), zones.spread(weights.ends.targets)},
                      zones.split_trips(weights.trips, against)}};
}

Plan plan_with_zones(const HeldGraph& held, const Work& work, const Context& context,
                     const std::optional<Recipe>& given) {
  const ZoneSplit zones(held, context);
  Plan plan = make_plan(zones.held(), with_zones_split(work, zones), context, given);
  Buffer<Node> pivots(plan.pivots);
  for (Node& pivot : pivots) pivot = zones.origin(pivot);
  plan.pivots = std::move(pivots);
  return plan;
}

}  // namespace

void require_room_to_prepare(const HeldGraph& held, const Query& query, bool on_skeleton,
                             const Context& context) {
  context.require(bytes_to_prepare(held.graph, query, on_skeleton), "preparing the graph");
}

Plan make_plan(const HeldGraph& held, const Work& work, const Context& context,
               const std::optional<Recipe>& given) {
  if (!work.own_plan && !work.query) return work.plan;
  const PreparingThreads threads(context, held);
  if (work.own_plan) return work.own_plan();
  if (work.from_targets) {
    Plan plan = make_plan(held, *work.from_targets, context, given);
    plan.from_targets = true;
    plan.scheme += ", from the targets";
    return plan;
  }
  if (!held.graph.zones.empty()) return plan_with_zones(held, work, context, given);
  const Query& query = work.query.value();
  const NodeSet sources = work.sources();
  if (query.trips) context.require(work.weights.trips.arcs() * 28, "the trips");
  if (!held.partitioned) require_room_to_prepare(held, query, false, context);
  const std::uint64_t source_count = sources ? sources->size() : held.nodes();
  // Within a cutoff a sweep needs little memory, so it can still run where the ordering cannot.
  const bool may_dissect =
      query.cutoff == no_cutoff || !context.forced_method.empty() ||
      !context.world.any(context.spare().each < bytes_to_prepare(held.graph, query, true));
  Recipe recipe;
  context.world.on_root([&] {
    recipe = given ? *given
                   : choose_recipe(held.graph, query, source_count, held.partitioned,
                                   context.forced_method, may_dissect);
  });
  context.world.broadcast(recipe);
  if (recipe.reductions.order == SourceOrder::dissection)
    require_room_to_prepare(held, query, true, context);
  Plan plan;
  context.world.on_root([&] {
    if (query.pivots) plan.pivots = Buffer<Node>(std::span<const Node>(sources.value()));
    if (!held.partitioned) {
      const auto prepare_by = [&](const Recipe& chosen) {
        plan.prepared = {};
        plan.map = {};
        auto [reductions, prepared, map] =
            prepare(held.graph, query, sources, work.weights, chosen);
        plan.units = Units::scattered(prepared.sources.size(), chosen.sources_per_unit);
        plan.reductions = reductions;
        plan.prepared = std::move(prepared);
        plan.map = std::move(map);
      };
      prepare_by(recipe);
      if (!given && context.forced_method.empty() && !order_pays(plan, query))
        prepare_by(choose_recipe(held.graph, query, source_count, false, {}, false));
      plan.scheme = scheme_of(plan);
      return;
    }
    plan.reductions = recipe.reductions;
    plan.units = Units::scattered(source_count, recipe.sources_per_unit);
    plan.scheme =
        fmt::format("partitioned layout, {} sources to a unit, in label order", plan.units.size);
    plan.prepared.trips = work.weights.trips;
    if (!sources) return;
    Buffer<Node> order{std::span<const Node>(*sources)};
    if (plan.reductions.order == SourceOrder::by_label) std::sort(order.begin(), order.end());
    plan.prepared.sources = std::move(order);
  });
  return plan;
}

}  // namespace betwixt
