#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/direction_optimizing_bfs/lean.hpp"
#include "paths/methods/list.hpp"
#include "paths/methods/topological/search.hpp"

namespace betwixt {
namespace {

class Topological final : public Method {
  std::string_view name() const override { return "topological"; }

  std::string_view why_not(const Query& query, const Profile& profile) const override {
    if (!profile.directed) return "needs a directed graph with one-way arcs";
    if (profile.weighted) return needs_no_lengths;
    if (query.cutoff != no_cutoff) return needs_no_cutoff;
    return query.distances || query.reads_dags ? "keeps no distances and no order of the nodes"
                                               : "";
  }

  /// A dead end gets one visit from all lanes, whatever their depths.
  double cost(const Query& query, const Profile& profile) const override {
    Profile merged = profile;
    const auto merge = [&](double& lanes, double most) {
      lanes = 1 / std::lerp(1 / lanes, 1 / std::max(lanes, most), profile.dead_end_share);
    };
    merge(merged.lanes_per_visit, profile.lanes_per_row);
    merge(merged.lanes_per_tile_visit, profile.lanes_per_row * tile_lanes / max_lanes);
    return breadth_first_cost(query, merged) + 30 * profile.arcs;
  }

  bool fits(const PathTask& task) const override {
    const ExtraBytes bytes = dead_end_bytes(task.swept.graph(), task.query.edges);
    return task.resources.has_room(bytes) && !should_be_lean(task, bytes.each);
  }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    const Query& query = task.query;
    const auto dead_ends = std::make_shared<DeadEnds>();
    SweepSetup setup(task, "dead-end search", [dead_ends](const SearchScope& scope) {
      return dead_end_search(scope, *dead_ends);
    });
    Graph& graph = setup.scope.graph;
    setup.extra = dead_end_bytes(graph, query.edges);
    allow_lean_search(setup);
    // A leaf that is counted at its parent gets no credit as an end, and its arc gets none.
    const bool cuts_leaves = !query.trips && !query.edges && !query.endpoints;
    task.context.world.on_root([&] {
      const Array<double>& weights = task.swept.prepared().target_weights;
      if (cuts_leaves) setup.leaves = cut_leaves(graph, weights.empty() ? nullptr : weights.data());
      *dead_ends = DeadEnds(graph, query.edges);
    });
    if (cuts_leaves) task.context.replicate(graph);
    task.context.replicate(setup.leaves);
    task.context.replicate(*dead_ends);
    if (graph.arcs() < task.swept.graph().arcs()) setup.words.reductions = "leaves";
    return sweep_solver(std::move(setup));
  }
};

}  // namespace

const Method& methods::topological() {
  static const Topological method;
  return method;
}

}  // namespace betwixt
