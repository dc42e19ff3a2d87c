#include "paths/brandes/sweep_setup.hpp"

#include "paths/brandes/redundant_arcs.hpp"
#include "paths/brandes/tile_search.hpp"

namespace betwixt {
namespace {

/// After a breadth-first search. Each pass takes the visits of a tile, and then the rows.
double cost_of_passes(const Query& query, const Profile& profile) {
  return pass_factor(query, profile) * (20 * profile.tile_visits() + 62 * profile.rows());
}

}  // namespace

SweepSetup::SweepSetup(const PathTask& given, std::string_view words_for_search,
                       SearchFactory factory)
    : task(given),
      words{.search = words_for_search},
      scope{.graph = task.swept.graph(),
            .cutoff = task.query.cutoff,
            .edges = task.query.edges,
            .distances_only = task.query.distances_only,
            .distances = task.query.distances || task.query.watched_distance != no_cutoff,
            .simd = task.context.simd,
            .credited_arcs = task.swept.mirrored_arcs()},
      search(std::move(factory)) {}

void SweepSetup::drop_redundant_arcs(std::uint64_t more) {
  const Profile& profile = task.profile;
  const Arc arcs = scope.graph.arcs();
  if (!profile.weighted || profile.partitioned || profile.arcs < 4 * profile.nodes ||
      profile.sources < max_lanes || !task.resources.has_room({40 * arcs, 16 * arcs + more}))
    return;
  task.context.world.on_root([&] {
    // It may take a twentieth of the steps that the searches will.
    Buffer<Arc> kept = betwixt::drop_redundant_arcs(scope.graph, scope.cutoff,
                                                    profile.sources * profile.arcs / 20);
    for (Arc& arc : kept) arc = scope.credited_arcs.empty() ? arc : scope.credited_arcs[arc];
    arc_numbers = std::move(kept);
  });
  task.context.replicate(arc_numbers);
  if (arc_numbers.empty()) return;
  task.context.replicate(scope.graph);
  scope.credited_arcs = arc_numbers;
  words.reductions = "fewer arcs";
}

void SweepSetup::use_tile_search() {
  fixed_width = task.query.distances_only ? tile_lanes : 1;
  rows_for_all_nodes = true;
  extra.each = tile_search_bytes(scope.graph, task.query);
}

bool SweepSetup::can_be_lean(std::uint64_t bytes) const {
  return lean_search && !task.profile.partitioned &&
         memory().lean_bytes(scope.cutoff == no_cutoff ? min_width : line_lanes) <= bytes;
}

bool should_be_lean(const PathTask& task, std::uint64_t extra) {
  // Only a breadth-first search of a whole graph can find its arcs again. How much of the graph
  // lies within a cutoff shows only in the search.
  if (task.profile.weighted || task.profile.partitioned || task.query.cutoff != no_cutoff)
    return false;
  const SweepMemory memory(task.swept, task.swept.graph(), task.query);
  return memory.batch_bytes(line_lanes) + extra >
         std::max(memory.lean_bytes(line_lanes), task.resources.per_thread);
}

double pass_factor(const Query& query, const Profile& profile) {
  if (query.distances_only) return 0;
  return (query.stress ? 2 : 1) * (query.edges || query.linear ? 1.5 : 1) *
         (1 + 0.2 * query.hop_cap) * (profile.reductions.one_end ? 0.7 : 1);
}

double breadth_first_cost(const Query& query, const Profile& profile) {
  // A visit scans its node's arcs.
  return profile.visits() * (35 + 5 * profile.degree) + cost_of_passes(query, profile);
}

double cost_of_inner_shells(const Query& query, const Profile& profile) {
  // Each shell has passes over all that lies within it. In a small world, that adds little.
  return query.bands.by_hops()
             ? cost_of_passes(query, profile) * std::max(0.0, profile.hops / 4 - 1)
             : 0;
}

double tile_search_cost(const Query& query, const Profile& profile, double for_a_tile) {
  return std::ceil(profile.sources / tile_lanes) * for_a_tile +
         (query.distances_only ? 0 : profile.pairs() * (8 + 17 * pass_factor(query, profile)));
}

}  // namespace betwixt
