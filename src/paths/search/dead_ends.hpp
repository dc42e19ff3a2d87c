// Splits a directed graph into its core, from which a cycle can be reached, and its dead ends.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

struct DeadEnds {
  /// With `edges` it notes which arc of `graph` each arc is.
  DeadEnds(const Graph& graph, bool edges);

  /// All the nodes, with only the arcs that stay in the core.
  Graph core;
  Buffer<Arc> core_arcs;

  /// The core's nodes, and then the dead ends, each after all the nodes that point to it.
  Buffer<Node> order;
  Buffer<Node> places;  ///< of each node in that order
  Node core_size = 0;

  /// The other arcs, from place to place.
  Buffer<Arc> exit_offsets;
  Buffer<Node> exit_heads;
  Buffer<Arc> exit_arcs;
};

/// Takes away the arcs to leaves: nodes with one way in and none out. Every path to a leaf passes
/// its parent, so it can be counted there. Returns, for each node, the sum of its leaves'
/// `weights`, which may be null for all 1. Nodes keep their numbers.
Buffer<double> cut_leaves(Graph& graph, const double* weights);

/// A feeder has one way out and none in, so its paths are those of its head with one more arc.
/// Returns how many sources each node stands for: itself and its feeders, up to `most` in all, or
/// none if it is a folded feeder. Empty if there are no feeders.
Buffer<double> fold_feeders(const Graph& graph, std::size_t most);

}  // namespace betwixt
