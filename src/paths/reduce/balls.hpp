// Orders that put nearby sources in one batch. They reach a node at about the same depth, so the
// batch visits each node only a few times.
#pragma once

#include "graph/undirected_view.hpp"

namespace betwixt {

/// Reorders `sources`, which may have repeats, so that each run of `batch` is roughly a ball, found
/// by a bounded search. `seeds` must be all nodes, in breadth-first order.
Buffer<Node> ball_order(const UndirectedView& graph, std::span<const Node> seeds,
                        std::span<const Node> sources, std::size_t batch);

/// The order for small-world graphs, where most paths from a node pass its neighbour of highest
/// degree. Lists the sources around each hub, and then those around each of the `seeds`.
Buffer<Node> star_order(const UndirectedView& graph, std::span<const Node> seeds,
                        std::span<const Node> sources);

}  // namespace betwixt
