// Orders of the nodes that put near nodes together. Both take an undirected graph.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// All nodes, breadth-first from the largest hub of each component.
Buffer<Node> breadth_first_order(const Graph& graph);

/// Reorders `sources`, which may repeat nodes, so that each run of `batch` of them is as nearly a
/// ball as a bounded search finds. Near sources reach a node at about the same depth, so a batch of
/// them visits it few times. The graph should be numbered breadth-first.
Buffer<Node> ball_order(const Graph& graph, std::span<const Node> sources, std::size_t batch);

}  // namespace betwixt
