// Cheap bounds on the number of hops in the longest shortest path.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

struct DepthBounds {
  Node at_least = 0;
  Node at_most = 0;  ///< for a directed graph, only the size of the largest component bounds it
};

/// From one breadth-first search in each component.
DepthBounds depth_bounds(const Graph& graph);

}  // namespace betwixt
