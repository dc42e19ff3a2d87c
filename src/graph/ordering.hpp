#pragma once

#include "graph/undirected_view.hpp"

namespace betwixt {

/// The nodes with at least `least` neighbours, those with most first, and otherwise by number.
Buffer<Node> hubs_of(const UndirectedView& graph, Arc least);

/// All nodes, breadth-first from the largest hub that is left.
Buffer<Node> breadth_first_order(const UndirectedView& graph);

/// Removes nodes without an arc out until none is left, and returns them in that order. They are
/// the nodes from which no cycle can be reached. `backward` is the graph with its arcs reversed.
Buffer<Node> peel_sinks(const Graph& graph, const Graph& backward);

}  // namespace betwixt
