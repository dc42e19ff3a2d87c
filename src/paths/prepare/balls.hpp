// Batches of near sources, in an undirected graph.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// Reorders `sources`, which may repeat nodes, so that each run of `batch` of them is as nearly a
/// ball as a bounded search finds. Near sources reach a node at about the same depth, so a batch of
/// them visits it few times. The graph should be undirected and numbered breadth-first.
Buffer<Node> ball_order(const Graph& graph, std::span<const Node> sources, std::size_t batch);

}  // namespace betwixt
