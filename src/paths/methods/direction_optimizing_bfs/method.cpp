#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/direction_optimizing_bfs/lean.hpp"
#include "paths/methods/list.hpp"

namespace betwixt {
namespace {

class DirectionOptimizingBfs final : public Method {
  std::string_view name() const override { return "direction-optimizing-bfs"; }
  std::string_view setting() const override { return "lean"; }

  std::string_view why_not(const Query& query, const Profile& profile) const override {
    return profile.weighted ? needs_no_lengths : query.distances_only ? needs_path_counts : "";
  }

  /// It looks at the arcs twice, which pays where a few levels are wide. From one end it gains
  /// more, since it never writes the arcs that lead to no target.
  double cost(const Query& query, const Profile& profile) const override {
    const bool wide_levels = !profile.directed &&
                             profile.hops <= (profile.reductions.one_end ? 15 : 10) &&
                             (query.cutoff == no_cutoff || profile.reach > 0.4);
    return breadth_first_cost(query, profile) * (query.has_passes_by_radius() ? 2
                                                 : wide_levels                ? 0.9
                                                                              : 1.2);
  }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    SweepSetup setup(task, "search by levels",
                     [](const SearchScope& scope) { return level_search(scope, true); });
    allow_lean_search(setup);
    setup.rows_for_all_nodes = true;
    // This search lists the last level's arcs first, and bands need them in the order of the
    // levels.
    setup.starts_lean =
        task.forces_setting || should_be_lean(task) || task.query.has_passes_by_radius();
    if (setup.starts_lean) setup.words.search = setup.words.fallback;
    return sweep_solver(std::move(setup));
  }
};

}  // namespace

const Method& methods::direction_optimizing_bfs() {
  static const DirectionOptimizingBfs method;
  return method;
}

}  // namespace betwixt
