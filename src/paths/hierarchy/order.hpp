// Nested dissection: a small set of nodes that cuts the graph in two comes last, and each side is
// ordered in the same way.
//
// Karypis and Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs",
// SIAM Journal on Scientific Computing 20(1) (1998).
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// METIS is usually built to count in 32 bits.
constexpr Arc most_arcs_to_order = Arc{1} << 29U;

/// The nodes of an undirected graph, in a post-order of their elimination tree.
Buffer<Node> dissection_order(const Graph& graph);

}  // namespace betwixt
