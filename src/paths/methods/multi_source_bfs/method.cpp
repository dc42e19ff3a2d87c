#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/direction_optimizing_bfs/lean.hpp"
#include "paths/methods/list.hpp"
#include "paths/methods/multi_source_bfs/search.hpp"

namespace betwixt {
namespace {

class MultiSourceBfs final : public Method {
  std::string_view name() const override { return "multi-source-bfs"; }
  bool runs_partitioned() const override { return true; }

  std::string_view why_not(const Query& query, const Profile& profile) const override {
    return profile.weighted ? needs_no_lengths : query.distances_only ? needs_path_counts : "";
  }

  double cost(const Query& query, const Profile& profile) const override {
    return breadth_first_cost(query, profile);
  }

  bool fits(const PathTask& task) const override { return !should_be_lean(task); }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    SweepSetup setup(task, "breadth-first search", breadth_first_search);
    allow_lean_search(setup);
    return sweep_solver(std::move(setup));
  }
};

}  // namespace

const Method& methods::multi_source_bfs() {
  static const MultiSourceBfs method;
  return method;
}

}  // namespace betwixt
