// The heuristics by which version 1 numbered nodes and filled units. They are frozen: any change
// would make its checkpoints and parts unreadable. Improve those in paths/prepare instead.
#pragma once

#include "graph/graph.hpp"

namespace betwixt::released {

Buffer<Node> breadth_first_order(const Graph& graph);
Buffer<Node> ball_order(const Graph& graph, std::span<const Node> sources, std::size_t batch);
Buffer<Node> landmark_order(const Graph& graph, std::span<const Node> sources, std::size_t batch);
Buffer<double> fold_pendant_sources(const Graph& graph, std::size_t most);

}  // namespace betwixt::released
