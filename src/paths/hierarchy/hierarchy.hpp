// The shortcuts of a graph that is numbered by nested dissection. A shortcut u→w stands for the
// shortest of the paths from u to w whose inner nodes are all lower than both, so one of its ends
// is an ancestor of the other. Every shortest path is exactly one chain of shortcuts that rises and
// then falls.
//
// Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies", ACM Journal of Experimental
// Algorithmics 21 (2016).
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// Only the shortcuts that are shortest paths are kept.
struct Hierarchy {
  Hierarchy() = default;
  /// The nodes must be in a post-order of their elimination tree. With `distances_only` on an
  /// unweighted graph, a shortcut is also dropped if a chain of other shortcuts ties with it.
  Hierarchy(const Graph& graph, bool distances_only);

  [[nodiscard]] std::uint64_t bytes() const;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("parents", parents);
    visit("height", height);
    visit("above", above);
    visit("up", up);
    visit("down", down);
  }

  Array<Node> parents;
  Node height = 0;    ///< the most nodes on a path from a root to a leaf
  Array<Node> above;  ///< by node: the nodes outside its subtree that the subtree has edges to
  Graph up;           ///< for each node, the shortcuts from it to an ancestor
  Graph down;         ///< for each node, the shortcuts to it from an ancestor, stored reversed
};

/// The ascending `sources` and all their ancestors, ascending.
void list_ancestors(std::span<const Node> parents, std::span<const Node> sources,
                    Buffer<Node>& listed);

}  // namespace betwixt
