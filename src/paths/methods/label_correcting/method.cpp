#include "graph/build.hpp"
#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/label_correcting/search.hpp"
#include "paths/methods/list.hpp"

namespace betwixt {
namespace {

class LabelCorrecting final : public Method {
  std::string_view name() const override { return "label-correcting"; }
  std::string_view setting() const override { return "scattered"; }
  bool runs_partitioned() const override { return true; }

  /// Without lengths, every edge gets length 1. That pays in a deep graph, where near sources take
  /// the same paths but are seldom at the same depth.
  std::string_view why_not(const Query& query, const Profile& profile) const override {
    const bool takes_unit_lengths =
        !profile.partitioned && !profile.reductions.twins && !query.depths && !query.distances_only;
    return profile.weighted || takes_unit_lengths ? "" : needs_lengths;
  }

  /// Lanes that share their paths scan a node together. The others scan it again each, and so do
  /// all lanes if the sources are too few to be near each other.
  double cost(const Query& query, const Profile& profile) const override {
    const double apart = 4 * profile.sources < profile.nodes
                             ? 1
                             : std::min(1.0, std::pow(2.5 / profile.lanes_per_step, 2));
    const double cost =
        580 * profile.nodes + profile.rows() * (350 + 74 * profile.degree) +
        profile.pairs() * (42 * apart + 100 * pass_factor(query, profile) / profile.lanes_per_step);
    // Unit lengths take more memory than a breadth-first search, so they must be clearly faster.
    return profile.weighted ? cost : 1.1 * cost;
  }

  bool fits(const PathTask& task) const override {
    const Graph& graph = task.swept.graph();
    const ExtraBytes for_lengths{8 * graph.arcs(), 8 * graph.arcs() + 96 * Arc{graph.nodes()}};
    return graph.weighted || (task.resources.has_room(for_lengths) && !should_be_lean(task));
  }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    // A partitioned graph has no other method for sources that are far apart.
    const bool scattered =
        task.forces_setting || (task.profile.partitioned && !task.query.all_sources);
    SweepSetup setup(
        task, scattered ? "scattered search" : "weighted search",
        [scattered](const SearchScope& scope) { return weighted_search(scope, scattered); });
    if (scattered) setup.lanes = line_lanes;
    setup.drop_redundant_arcs();
    SearchScope& scope = setup.scope;
    const Communicator& world = task.context.world;
    if (!scope.graph.weighted) {
      world.on_root([&] { scope.graph.lengths = Buffer<double>(scope.graph.arcs(), 1); });
      task.context.replicate(scope.graph.lengths);
      scope.graph.weighted = true;
    }
    world.together([&] {
      for (const Node degree : in_degrees(scope.graph))
        scope.largest_in_degree = std::max(scope.largest_in_degree, degree);
    });
    return sweep_solver(std::move(setup));
  }
};

}  // namespace

const Method& methods::label_correcting() {
  static const LabelCorrecting method;
  return method;
}

}  // namespace betwixt
