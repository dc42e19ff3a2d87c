// Batches of near sources. Those reach a node at about the same depth, so a batch visits it few
// times.
#pragma once

#include "graph/undirected_view.hpp"

namespace betwixt {

/// Reorders `sources`, which may repeat nodes, so that each run of `batch` of them is as nearly a
/// ball as a bounded search finds. The `seeds` are all nodes, in breadth-first order.
Buffer<Node> ball_order(const UndirectedView& graph, std::span<const Node> seeds,
                        std::span<const Node> sources, std::size_t batch);

/// The same for a small world, where most paths from a node pass its largest neighbour. So the
/// hubs take their neighbours first, and the seeds then take theirs.
Buffer<Node> star_order(const UndirectedView& graph, std::span<const Node> seeds,
                        std::span<const Node> sources);

}  // namespace betwixt
