#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// For each node of an undirected graph, the largest k whose k-core has it. Linear time.
Buffer<Node> core_numbers(const Graph& graph);

}  // namespace betwixt
