#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/bellman_ford/distances.hpp"
#include "paths/methods/list.hpp"

namespace betwixt {
namespace {

class BellmanFord final : public Method {
  std::string_view name() const override { return "bellman-ford"; }

  std::string_view why_not(const Query& /*query*/, const Profile& profile) const override {
    if (profile.arcs >= no_node) return "numbers the arcs in 32 bits";
    return profile.weighted ? "" : needs_lengths;
  }

  /// Rounds take the nodes in rising and falling order by turns, so a node is scanned about as
  /// often as its paths change between the two.
  double cost(const Query& query, const Profile& profile) const override {
    const double scans =
        std::min(profile.pairs(), profile.rows() * max_lanes / tile_lanes) * profile.turns;
    const double for_a_tile = 17 * profile.nodes + (query.distances_only ? 0 : 4.7 * profile.arcs);
    return 2.1 * scans * (1 + profile.degree) + tile_search_cost(query, profile, for_a_tile);
  }

  bool fits(const PathTask& task) const override {
    return task.resources.has_room({.each = tile_search_bytes(task.swept.graph(), task.query)});
  }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    SweepSetup setup(task, "search in rounds", [](const SearchScope& scope) {
      return tile_search(scope, distances_by_bellman_ford(scope));
    });
    setup.drop_redundant_arcs(2 * tile_search_bytes(setup.scope.graph, task.query));
    setup.use_tile_search();
    return sweep_solver(std::move(setup));
  }
};

}  // namespace

const Method& methods::bellman_ford() {
  static const BellmanFord method;
  return method;
}

}  // namespace betwixt
