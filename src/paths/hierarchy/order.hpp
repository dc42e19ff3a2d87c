// Nested dissection: a small set of nodes that cuts the graph in two comes last, and each side is
// ordered in the same way.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// The parts of the graph count their arcs in 32 bits.
constexpr Arc most_arcs_to_order = Arc{1} << 29U;

/// The nodes of an undirected graph, in a post-order of their elimination tree. It is the same
/// for any number of threads.
Buffer<Node> dissection_order(const Graph& graph);

}  // namespace betwixt
