// The biconnected blocks of an undirected graph (Hopcroft and Tarjan), as a rooted forest.
#pragma once

#include "graph/build.hpp"

namespace betwixt {

/// A depth-first forest in which every node but a root belongs to the block of the edge to its
/// parent. A block is named after its first such node. That node's parent, the block's parent cut
/// vertex, is the block's one further node.
struct Blocks {
  Buffer<Node> preorder;  ///< the nodes, parents before their children
  Buffer<Node> parent;    ///< no_node for a root
  Buffer<Node> block;     ///< no_node for a root

  [[nodiscard]] bool starts_block(Node v) const { return block[v] == v; }
  [[nodiscard]] Node cut_vertex(Node name) const { return parent[name]; }
  [[nodiscard]] Node block_of_edge(Node a, Node b) const {
    return block[a] != no_node && (block[a] == block[b] || cut_vertex(block[a]) == b) ? block[a]
                                                                                      : block[b];
  }
};

Blocks find_blocks(const Graph& graph);

/// The same forest with each node named by its place in the preorder, so that a pass over it reads
/// memory nearly in order. `preorder` keeps the former names.
Blocks named_by_place(Blocks blocks);

/// Each block as a ring through its nodes. That is under two edges for each node, and has the same
/// blocks as the graph, whatever edges are added to both.
EdgeList outline_of(const Blocks& blocks);

/// Whether each node is in a block of more than `small` nodes, or in one that joins two such.
Buffer<bool> among_large_blocks(Blocks forest, Node small);

}  // namespace betwixt
