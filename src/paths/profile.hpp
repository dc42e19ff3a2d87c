// What the methods predict their costs from: the size of a graph, and counts from a few searches.
#pragma once

#include <optional>

#include "paths/hierarchy/elimination_tree.hpp"
#include "paths/reduce/reductions.hpp"

namespace betwixt {

/// It is of the prepared graph, which is the one that is searched.
struct Profile {
  /// These decide which methods can answer at all.
  bool directed = false;
  bool weighted = false;
  bool partitioned = false;
  Reductions reductions;

  double nodes = 0;
  double arcs = 0;
  double sources = 0;
  double units = 0;
  /// Only in the dissection's order, and if it is small enough for a hierarchy of shortcuts.
  std::optional<Fill> fill;

  /// Means over the pairs of a source and a target within the cutoff.
  double reach = 0;  ///< the share of all nodes that a source reaches
  double hops = 0;   ///< on a shortest path
  double distance = 0;
  /// How often the numbers of the nodes on a path change between rising and falling.
  double turns = 0;
  double degree = 0;  ///< the arcs that a search scans for each node that it reaches
  /// How much the sources of a batch share. A row serves all of them that reach a node. A visit
  /// serves those that reach it after equally many hops, and a tile's visit those of one tile.
  double lanes_per_row = 1;
  double lanes_per_visit = 1;
  double lanes_per_tile_visit = 1;
  /// The sources of a batch whose paths to one target have the same arc. It is high only where they
  /// are near each other and the paths are long.
  double lanes_per_step = 1;
  /// In a directed graph: the share of the arcs from whose heads no cycle can be reached.
  double dead_end_share = 0;

  /// The first bands of the query that a sweep does sooner than a method that takes bands singly,
  /// and the cost of that sweep.
  std::size_t inner_bands = 0;
  double inner_cost = 0;

  /// Measures the means, by searches from a few sources and back from a few targets. It takes as
  /// long as one or two searches of the whole graph.
  void probe(const Graph& graph, std::span<const Node> ordered_sources, double cutoff);
  /// Sets typical means in place of a probe, for a connected graph whose paths have `mean_hops`.
  /// The sources of a batch are `near` each other, or else drawn at random.
  void assume(double mean_hops, bool near);

  [[nodiscard]] double pairs() const { return sources * nodes * reach; }
  [[nodiscard]] double rows() const { return pairs() / lanes_per_row; }
  [[nodiscard]] double visits() const { return pairs() / lanes_per_visit; }
  [[nodiscard]] double tile_visits() const { return pairs() / lanes_per_tile_visit; }
};

/// How many nodes lie within the cutoff of a node, on average, in a graph that has nodes. It takes
/// at most about as long as two searches of the whole graph.
double mean_reach(const Graph& graph, double cutoff);

/// Whether no level of a breadth-first search has an eighth of the nodes. Roads, lattices and other
/// networks in space have many narrow levels. A small world has most of its nodes on two or three.
bool is_spatial(const Graph& graph);

}  // namespace betwixt
