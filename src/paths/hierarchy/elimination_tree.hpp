// What it does to an undirected graph to eliminate its nodes by their numbers. To eliminate v is to
// join all its higher neighbours, A(v), to each other. The lowest of them is v's parent in the
// elimination tree, and all of them are its ancestors.
//
// Liu, "The role of elimination trees in sparse factorization", SIAM Journal on Matrix Analysis and
// Applications 11(1) (1990).
#pragma once

#include <optional>

#include "graph/graph.hpp"

namespace betwixt {

/// no_node for a root. Each component has one.
Buffer<Node> elimination_parents(const Graph& graph);

Buffer<Node> subtree_sizes(std::span<const Node> parents);

/// The most nodes on a way down from a root.
Node tree_height(std::span<const Node> parents);

/// The nodes so that each subtree is a run that ends with its root. The fill stays the same.
Buffer<Node> post_order(std::span<const Node> parents);

struct Fill {
  Arc edges = 0;         ///< Σ |A(v)|
  double triangles = 0;  ///< the pairs within each A(v)
};

/// Gives up, in time proportional to `most_edges`, if there are more.
std::optional<Fill> count_fill(const Graph& graph, Arc most_edges);

/// Arcs from each v to A(v).
Graph filled_graph(const Graph& graph, std::span<const Node> parents);

}  // namespace betwixt
