// The user's graph as one rank holds it, in either layout.
#pragma once

#include "engine/communicator.hpp"
#include "engine/sums.hpp"
#include "graph/partition.hpp"

namespace betwixt {

struct HeldGraph {
  /// Replicated: the whole graph, on the root alone until a measure replicates it.
  /// Partitioned: the lists of this rank's nodes, whose heads are nodes of the whole graph.
  /// Every rank has the flags `directed` and `weighted`.
  Graph graph;
  Partition partition;  ///< a single part when replicated
  bool partitioned = false;
  Communicator team;  ///< the ranks that hold the graph between them; one when replicated
  /// The ranks that hold the same as this one and take other work: all of them when replicated, and
  /// otherwise one of each team. The first of them gets the sums, and makes the scores.
  Communicator peers;

  /// Collective. The replicated layout of the root's graph.
  static HeldGraph whole(const Communicator& world, Graph graph);

  [[nodiscard]] Node nodes() const { return partition.nodes(); }
  [[nodiscard]] Arc edges() const { return partition.arcs() / (graph.directed ? 1 : 2); }
  [[nodiscard]] Node first_node() const { return partition.node_bounds[team.rank()]; }
  [[nodiscard]] Node own_nodes() const {
    return partition.node_bounds[team.rank() + 1] - first_node();
  }
  [[nodiscard]] Arc first_arc() const { return partition.arc_bounds[team.rank()]; }
  [[nodiscard]] Arc own_arcs() const { return partition.arc_bounds[team.rank() + 1] - first_arc(); }

  /// Calls visit(tail, head, arc) for this rank's part of a result's edges. The ends are nodes of
  /// the whole graph.
  template <class Visitor>
  void each_own_edge(const Visitor& visit) const {
    const Node first = first_node();
    for (Node v = 0; v < graph.nodes(); ++v) {
      for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
        if (graph.directed || first + v < graph.heads[a]) visit(first + v, graph.heads[a], a);
      }
    }
  }

  /// For a sum over this rank's nodes or arcs.
  [[nodiscard]] Shape shape(std::size_t size, Copies copies = Copies::added) const {
    return {.size = size, .copies = copies, .sliced = partitioned};
  }
};

/// Collective over the team. Each edge's value, in the order of a result, from a value for each arc
/// of `held.graph`. The two arcs of an undirected edge are added.
Buffer<double> edge_totals(const HeldGraph& held, std::span<const double> arcs);
Buffer<std::uint64_t> edge_totals(const HeldGraph& held, std::span<const std::uint64_t> arcs);

/// How many edges that is.
std::size_t own_edges(const HeldGraph& held);

}  // namespace betwixt
