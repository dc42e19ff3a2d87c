#include "paths/methods/dissection/dissection.hpp"

#include "support/parallel.hpp"

namespace betwixt {

Obstacle DissectionTables::build(const Graph& graph, const Query& query, std::uint64_t bytes) {
  const Hierarchy hierarchy(graph, query.distances_only);
  const Obstacle obstacle =
      shortcuts.count(graph, hierarchy, query, bytes - std::min(bytes, hierarchy.bytes()));
  if (obstacle != Obstacle::none) return obstacle;
  parents = hierarchy.parents;
  height = hierarchy.height;
  side_by_side(
      [&] {
        cells = CellTree(hierarchy, shortcuts, query.cutoff != no_cutoff || query.bands.count > 1);
      },
      [&] {
        Buffer<Arc> upward(graph.nodes());
        for (Node v = graph.nodes(); v-- > 0;) {
          upward[v] = 1 + hierarchy.up.degree(v) + (parents[v] == no_node ? 0 : upward[parents[v]]);
          upward_shortcuts = std::max(upward_shortcuts, upward[v]);
        }
      });
  return Obstacle::none;
}

}  // namespace betwixt
