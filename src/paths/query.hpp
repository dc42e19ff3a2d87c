// What a measure asks of the shortest paths. The reductions and the method follow from this alone.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

/// Nodes of the user's graph, the same on every rank. Nothing means all of them.
using NodeSet = std::optional<std::vector<Node>>;

constexpr double no_cutoff = std::numeric_limits<double>::infinity();

/// A pair at distance d counts exp(−d / parameter) times, or d^−parameter times.
struct Decay {
  enum class Law : std::uint8_t { none, exponential, power };
  Law law = Law::none;
  double parameter = 0;

  [[nodiscard]] bool applies() const { return law != Law::none; }
};

struct Query {
  bool all_sources = true;    ///< no list limits the sources, and most have a weight above 0
  bool all_targets = true;    ///< no list limits the targets
  double cutoff = no_cutoff;  ///< inclusive
  bool reverse = false;       ///< search against the arcs

  bool edges = false;
  bool endpoints = false;
  bool stress = false;   ///< paths are counted, and not only pairs
  bool linear = false;   ///< some pass has TargetTerm::linear
  unsigned hop_cap = 0;  ///< if not 0, the one pass is that of far_end.hpp, with this cap

  /// How the pairs are weighed; see pair_weights.hpp.
  bool nonuniform = false;  ///< the user's nodes have weights, which differ
  bool asymmetric = false;  ///< some node's weight as a source differs from its weight as a target
  bool trips = false;
  Decay decay;
  std::size_t bands = 0;  ///< if not 0, the number of distance bands; a pass takes one of them

  /// A run that may end early chooses its method for this many sources.
  std::uint64_t likely_sources = UINT64_MAX;
  bool pivots = false;    ///< the sources are a sample, and each one's own dependencies matter
  bool in_order = false;  ///< the sources must be taken as they were drawn

  bool distances = false;       ///< the measure reads how far each node is from each source
  bool distances_only = false;  ///< it reads nothing else, so no paths are counted
  bool depths = false;          ///< level d of a DAG must hold the nodes that are d hops away
  bool reads_dags = false;      ///< the measure has an Accumulators::each_batch
  /// A worker sets Sums::saw_lost_edge if it finds a path of this length or more.
  double watched_distance = no_cutoff;

  /// Whether totals over all the pairs will do, however far apart the two nodes are.
  [[nodiscard]] bool wants_only_totals() const {
    return !pivots && !trips && !distances && !reads_dags && cutoff == no_cutoff;
  }
};

}  // namespace betwixt
