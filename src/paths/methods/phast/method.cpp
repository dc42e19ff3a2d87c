#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/list.hpp"
#include "paths/methods/phast/distances.hpp"
#include "paths/methods/shortcut_tables.hpp"

namespace betwixt {
namespace {

class Phast final : public Method {
  std::string_view name() const override { return "phast"; }

  std::string_view why_not(const Query& query, const Profile& profile) const override {
    // Without lengths, a breadth-first search finds a DAG sooner than distances are turned into
    // one.
    if (!profile.weighted && !query.distances_only) return needs_lengths;
    return query.cutoff != no_cutoff ? needs_no_cutoff : why_no_hierarchy(profile);
  }

  double cost(const Query& query, const Profile& profile) const override {
    if (!profile.fill) return INFINITY;
    const auto shortcuts = static_cast<double>(profile.fill->edges);
    return 2.6 * profile.fill->triangles + 31 * shortcuts +
           tile_search_cost(query, profile, 1.5 * shortcuts + 22 * profile.nodes);
  }

  bool needs_dissection_order() const override { return true; }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    const auto hierarchy = std::make_shared<Hierarchy>();
    SweepSetup setup(task, "search by leaps", [hierarchy](const SearchScope& scope) {
      return tile_search(scope, distances_by_phast(*hierarchy, scope.simd));
    });
    setup.use_tile_search();
    build_shortcut_tables(task, [&](std::uint64_t /*bytes*/) {
      *hierarchy = Hierarchy(setup.scope.graph, true);
      return BuiltTables{"", setup.extra.each + setup.memory().batch_bytes(min_width)};
    });
    task.context.replicate(*hierarchy);
    return sweep_solver(std::move(setup));
  }
};

}  // namespace

const Method& methods::phast() {
  static const Phast method;
  return method;
}

}  // namespace betwixt
