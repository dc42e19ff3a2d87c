// The user's graph as one rank holds it, in either layout.
#pragma once

#include "engine/communicator.hpp"
#include "engine/sums.hpp"
#include "graph/partition.hpp"

namespace betwixt {

struct HeldGraph {
  /// Replicated: the whole graph, held only by the root until a measure replicates it.
  /// Partitioned: the adjacency lists of this rank's nodes, with heads numbered in the whole graph.
  /// The flags `directed` and `weighted`, and the zones, are set on every rank.
  Graph graph;
  Partition partition;  ///< a single part when replicated
  bool partitioned = false;
  Communicator team;  ///< the ranks that share one partitioned graph; else this rank alone
  /// The ranks that hold the same data as this rank and do other units: all ranks when replicated,
  /// and otherwise one from each team. The first peer receives the sums and makes the scores.
  Communicator peers;

  /// Collective. The replicated layout of the root's graph.
  static HeldGraph whole(const Communicator& world, Graph graph);
  /// Collective. The same layout for another graph, of which `rows` is this rank's part.
  [[nodiscard]] HeldGraph with_rows(Graph rows, const Communicator& world) const;

  [[nodiscard]] Node nodes() const { return partition.nodes(); }
  [[nodiscard]] Arc edges() const { return partition.arcs() / (graph.directed ? 1 : 2); }
  [[nodiscard]] Node first_node() const { return partition.node_bounds[team.rank()]; }
  [[nodiscard]] Node own_nodes() const {
    return partition.node_bounds[team.rank() + 1] - first_node();
  }
  [[nodiscard]] Arc first_arc() const { return partition.arc_bounds[team.rank()]; }
  [[nodiscard]] Arc own_arcs() const { return partition.arc_bounds[team.rank() + 1] - first_arc(); }

  /// Calls visit(tail, head, arc) for this rank's edges, in the order of edge scores. The ends are
  /// numbered in the whole graph.
  template <class Visitor>
  void each_own_edge(const Visitor& visit) const {
    const Node first = first_node();
    for (Node v = 0; v < graph.nodes(); ++v) {
      for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
        if (graph.directed || first + v < graph.heads[a]) visit(first + v, graph.heads[a], a);
      }
    }
  }

  /// The shape of a sum over this rank's nodes or arcs.
  [[nodiscard]] Shape shape(std::size_t size, Copies copies = Copies::added) const {
    return {.size = size, .copies = copies, .sliced = partitioned};
  }
};

/// Collective over the team. Turns a value for each arc of `held.graph` into one for each edge, in
/// the order of edge scores. The two arcs of an undirected edge are added.
Buffer<double> edge_totals(const HeldGraph& held, std::span<const double> arcs);
Buffer<std::uint64_t> edge_totals(const HeldGraph& held, std::span<const std::uint64_t> arcs);

/// The number of values that edge_totals() returns on this rank.
std::size_t own_edges(const HeldGraph& held);

}  // namespace betwixt
