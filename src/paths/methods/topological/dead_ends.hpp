// Splits a directed graph into its core, from which a cycle can be reached, and its dead ends.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// Read-only, and shared by the workers.
struct DeadEnds {
  DeadEnds() = default;
  /// With `edges` it also fills core_arcs and exit_arcs, which give each arc's number in `graph`.
  DeadEnds(const Graph& graph, bool edges);

  /// All the nodes, with only the arcs that stay in the core.
  Graph core;
  Array<Arc> core_arcs;

  /// The core's nodes, and then the dead ends, each after all the nodes that point to it.
  Array<Node> order;
  Array<Node> places;  ///< of each node in that order
  Node core_size = 0;

  /// The arcs into dead ends, with both ends given as places in `order`.
  Array<Arc> exit_offsets;
  Array<Node> exit_heads;
  Array<Arc> exit_arcs;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("core", core);
    visit("core_arcs", core_arcs);
    visit("order", order);
    visit("places", places);
    visit("core_size", core_size);
    visit("exit_offsets", exit_offsets);
    visit("exit_heads", exit_heads);
    visit("exit_arcs", exit_arcs);
  }
};

/// Removes the arcs to leaves, the nodes with one arc in and none out. Every path to a leaf passes
/// its parent, so it can be counted there. Returns, for each node, the sum of its leaves'
/// `weights`, which may be null for all 1. Nodes keep their numbers.
Buffer<double> cut_leaves(Graph& graph, const double* weights);

}  // namespace betwixt
