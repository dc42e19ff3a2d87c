// Eliminates the nodes of an undirected graph in the order of their numbers. Eliminating v joins
// all its higher neighbours, A(v), to each other. The lowest node of A(v) is v's parent in the
// elimination tree, and all of A(v) are its ancestors.
//
// Liu, "The role of elimination trees in sparse factorization", SIAM Journal on Matrix Analysis and
// Applications 11(1) (1990).
#pragma once

#include <optional>

#include "graph/graph.hpp"

namespace betwixt {

/// Each node's parent, or no_node for a root. Each component has one root.
Buffer<Node> elimination_parents(const Graph& graph);

Buffer<Node> subtree_sizes(std::span<const Node> parents);

/// The most nodes on a path from a root to a leaf.
Node tree_height(std::span<const Node> parents);

/// An order in which each subtree is contiguous and ends with its root. It keeps the fill.
Buffer<Node> post_order(std::span<const Node> parents);

struct Fill {
  Arc edges = 0;         ///< Σ |A(v)|
  double triangles = 0;  ///< the pairs within each A(v)
};

/// Returns nothing if there are more than `most_edges` edges, after O(most_edges) steps.
std::optional<Fill> count_fill(const Graph& graph, Arc most_edges);

/// Arcs from each v to A(v).
Graph filled_graph(const Graph& graph, std::span<const Node> parents);

}  // namespace betwixt
