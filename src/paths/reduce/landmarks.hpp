// Batches of sources that see a directed graph alike.
#pragma once

#include "graph/undirected_view.hpp"

namespace betwixt {

/// Reorders `sources` into runs of `batch`, by their distances to a few landmarks. Sources are
/// halved again and again along the direction in which those differ most. Near nodes of a directed
/// graph can see it quite differently, and this finds those that see it alike.
Buffer<Node> landmark_order(const UndirectedView& graph, std::span<const Node> sources,
                            std::size_t batch);

}  // namespace betwixt
