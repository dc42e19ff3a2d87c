// Orders of the nodes that put near nodes together.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// All nodes, breadth-first along the arcs from the largest hub that is left.
Buffer<Node> breadth_first_order(const Graph& graph);

/// Reorders `sources`, which may repeat nodes, so that each run of `batch` of them is as nearly a
/// ball as a bounded search finds. Near sources reach a node at about the same depth, so a batch of
/// them visits it few times. The graph should be undirected and numbered breadth-first.
Buffer<Node> ball_order(const Graph& graph, std::span<const Node> sources, std::size_t batch);

/// The same for any graph, by the sources' distances to a few landmarks. Sources are halved again
/// and again along the direction in which those differ most. Near nodes of a directed graph can see
/// it quite differently, and this finds those that see it alike.
Buffer<Node> landmark_order(const Graph& graph, std::span<const Node> sources, std::size_t batch);

}  // namespace betwixt
