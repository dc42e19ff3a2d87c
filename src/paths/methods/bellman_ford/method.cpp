#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/bellman_ford/distances.hpp"
#include "paths/methods/list.hpp"

namespace betwixt {
namespace {

class BellmanFord final : public Method {
  std::string_view name() const override { return "bellman-ford"; }

  std::string_view why_not(const Query& /*query*/, const Profile& profile) const override {
    if (profile.partitioned) return needs_whole_graph;
    if (profile.arcs >= no_node) return "numbers the arcs in 32 bits";
    return profile.weighted ? "" : needs_lengths;
  }

  double cost(const Query& query, const Profile& profile) const override {
    return profile.pairs() * (profile.hops * profile.degree / 16 + 10 * pass_factor(query));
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
