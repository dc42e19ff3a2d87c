#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// All nodes, breadth-first along the arcs from the largest hub that is left.
Buffer<Node> breadth_first_order(const Graph& graph);

}  // namespace betwixt
