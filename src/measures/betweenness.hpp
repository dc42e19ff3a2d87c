// Exact betweenness and stress of nodes and edges.
#pragma once

#include <memory>

#include "paths/search/dag.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

struct BetweennessOptions {
  bool edges = false;
  bool endpoints = false;
  bool normalize = false;
  bool stress = false;
  double cutoff = no_cutoff;  ///< inclusive
  NodeSet sources;            ///< without repeats
  NodeSet targets;
  /// The reductions to use where the other options allow them. They never change the result.
  Reductions reductions{.blocks = true, .twins = true, .symmetry = true};
  /// Sweep feeders with the nodes that they point to, where the other options allow it. The result
  /// is the same but the units differ, so saved sums fit only the same choice.
  bool fold_feeders = false;
  /// May add to the scores.
  std::function<void(Scores&)> amend{};
};

/// The sum, over pairs of a source and another target within the cutoff, of the share (betweenness)
/// or the number (stress) of their shortest paths that pass a node or an edge; halved when
/// undirected. Takes O(nm) time. Refuses stress that overflows, and weights that vanish.
std::unique_ptr<Measure> betweenness(const Setting& setting, const BetweennessOptions& options);

/// What turns a sum over ordered pairs into a score: a half when undirected, or with `normalize`
/// one over the ordered pairs that a node or edge can serve, and 0 where there are none.
double pair_scale(const Setting& setting, bool normalize, bool serves_own_pairs);

}  // namespace betwixt
