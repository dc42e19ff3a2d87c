#pragma once

#include "graph/undirected_view.hpp"

namespace betwixt {

/// Reorders `sources` so that each run of `batch` has similar distances to a few landmarks. It
/// halves the sources recursively, along the direction in which those distances differ most. That
/// suits directed graphs, where even adjacent nodes can have quite different shortest paths.
Buffer<Node> landmark_order(const UndirectedView& graph, std::span<const Node> sources,
                            std::size_t batch);

}  // namespace betwixt
