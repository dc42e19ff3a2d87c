// What a measure asks of the shortest paths. The choice of reductions follows from this alone.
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
  bool all_sources = true;    ///< no list limits them, and weights of 0 leave out less than most
  bool all_targets = true;    ///< no list limits them
  double cutoff = no_cutoff;  ///< inclusive
  bool reverse = false;       ///< search against the arcs

  bool edges = false;
  bool endpoints = false;
  bool stress = false;   ///< paths are counted, and not only pairs
  bool linear = false;   ///< some pass has TargetTerm::linear
  unsigned hop_cap = 0;  ///< if not 0, the one pass is that of far_end.hpp, with this cap

  /// How the pairs are weighed; see pair_weights.hpp.
  bool nonuniform = false;  ///< the user's nodes have weights, which differ
  bool asymmetric = false;  ///< some node weighs more as a source than as a target, or less
  bool trips = false;
  Decay decay;
  std::size_t bands = 0;  ///< if not 0, each pass takes the targets in one of so many

  /// A run that may end early builds only the tables that pay for so many sources.
  std::uint64_t likely_sources = UINT64_MAX;
  bool pivots = false;  ///< the sources are a sample, with repeats, and each one's own gains matter
  bool in_order = false;        ///< they must be taken as they were drawn
  bool distances = false;       ///< it reads how far each node is from each source
  bool keep_distances = false;  ///< a search that has them anyway is to keep them
  bool distances_only = false;  ///< and nothing else: no paths are counted
};

}  // namespace betwixt
