// What a measure is given to work with.
#pragma once

#include <string_view>

#include "engine/communicator.hpp"
#include "engine/sums.hpp"
#include "graph/partition.hpp"
#include "support/notes.hpp"

namespace betwixt {

struct Setting {
  World world;
  bool partitioned = false;
  /// Replicated: the whole graph, on the root alone until a measure replicates it.
  /// Partitioned: the lists of this rank's nodes, whose heads are nodes of the whole graph.
  /// Every rank has the flags `directed` and `weighted`.
  Graph graph;
  Partition partition;  ///< a single part when replicated

  std::uint64_t memory = 0;   ///< the most that this rank may hold
  bool memory_given = false;  ///< by the user, and so meant to be used
  unsigned lanes = 0;         ///< sources in a batch; 0 leaves it to the sweep
  Notes notes;

  /// A replicated setting from the root's graph.
  static Setting replicated(const World& world, Graph graph);

  [[nodiscard]] Node nodes() const { return partition.nodes(); }
  [[nodiscard]] Arc edges() const { return partition.arcs() / (graph.directed ? 1 : 2); }
  /// The ranks that hold one graph between them.
  [[nodiscard]] World team() const { return partitioned ? world : World(); }
  /// This rank's part of the graph: all of it when replicated.
  [[nodiscard]] std::size_t part() const { return partitioned ? world.rank() : 0; }
  [[nodiscard]] Node first_node() const { return partition.node_bounds[part()]; }
  [[nodiscard]] Node own_nodes() const { return partition.node_bounds[part() + 1] - first_node(); }
  [[nodiscard]] Arc first_arc() const { return partition.arc_bounds[part()]; }
  [[nodiscard]] Arc own_arcs() const { return partition.arc_bounds[part() + 1] - first_arc(); }
  /// For a sum over this rank's nodes or arcs.
  [[nodiscard]] Shape shape(std::size_t size, Spread when_replicated = Spread::added) const {
    return {size, partitioned ? Spread::sliced : when_replicated};
  }

  /// What is left of `memory` once `bytes` more are taken.
  [[nodiscard]] std::uint64_t spare(std::uint64_t bytes) const;
  /// Refuses the run, on all ranks, unless each can take `bytes` more.
  void require(std::uint64_t bytes, std::string_view purpose) const;
  /// A sentence on how this run could get more memory.
  [[nodiscard]] std::string memory_advice() const;
};

/// Each edge's value, in the order of a result, from a value for each arc of `setting.graph`.
/// The two arcs of an undirected edge are added.
Buffer<double> edge_totals(const Setting& setting, std::span<const double> arcs);
Buffer<std::uint64_t> edge_totals(const Setting& setting, std::span<const std::uint64_t> arcs);

/// How many edges that is.
std::size_t own_edges(const Setting& setting);

}  // namespace betwixt
