// Eliminates the nodes of an undirected graph in the order of their numbers. Eliminating v joins
// all its higher neighbours, A(v), to each other. The lowest node of A(v) is v's parent in the
// elimination tree, and all of A(v) are its ancestors.
//
// Liu, "The role of elimination trees in sparse factorization", SIAM Journal on Matrix Analysis and
// Applications 11(1) (1990).
#pragma once

#include <optional>

#include "graph/graph.hpp"
#include "support/interruption.hpp"

namespace betwixt {

/// Each node's parent, or no_node for a root. Each component has one root.
Buffer<Node> elimination_parents(const Graph& graph);

Buffer<Node> subtree_sizes(std::span<const Node> parents);

/// How many ancestors each node has.
Buffer<Node> tree_depths(std::span<const Node> parents);

/// An order in which each subtree is contiguous and ends with its root. It keeps the fill.
Buffer<Node> post_order(std::span<const Node> parents);

struct Fill {
  Arc edges = 0;         ///< Σ |A(v)|
  double triangles = 0;  ///< the pairs within each A(v)
};

/// Returns nothing if there are more than `most_edges` edges, after O(most_edges) steps.
std::optional<Fill> count_fill(const Graph& graph, Arc most_edges);

/// Calls visit(v) for every v that has u in A(v): those on the tree paths from u's lower neighbours
/// up to u. It must have been called for u's descendants, with the same `marks`.
template <class Visitor>
void each_below(const Graph& graph, std::span<const Node> parents, Node u, std::span<Node> marks,
                const Visitor& visit) {
  marks[u] = u;
  std::size_t steps = 1;
  for (Node v : graph.neighbours(u)) {
    for (; v < u && marks[v] != u; v = parents[v], ++steps) {
      marks[v] = u;
      visit(v);
    }
  }
  allow_interruption(steps);
}

}  // namespace betwixt
