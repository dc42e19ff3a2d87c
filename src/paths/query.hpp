// What a measure asks of the shortest paths. The reductions and the method follow from this alone.
#pragma once

#include <cmath>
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
  [[nodiscard]] double at(double distance) const {
    if (law == Law::power) return std::pow(distance, -parameter);
    return applies() ? std::exp(-distance / parameter) : 1;
  }
};

/// Ranges of distance whose sums are kept apart. Band i has the pairs with inner(i) < d ≤ outer(i).
struct Bands {
  std::vector<double> radii;  ///< rising; if it is empty, band i has the pairs i + 1 hops apart
  std::uint64_t count = 0;    ///< 0 for a query without bands

  [[nodiscard]] bool by_hops() const { return count != 0 && radii.empty(); }
  [[nodiscard]] double inner(std::size_t band) const { return band == 0 ? 0 : outer(band - 1); }
  [[nodiscard]] double outer(std::size_t band) const {
    return radii.empty() ? static_cast<double>(band + 1) : radii[band];
  }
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

  Bands bands;                 ///< the last one ends at the cutoff
  std::size_t first_band = 0;  ///< the bands before it are left to another method
  bool source_totals = false;  ///< the measure has SourceSums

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

  /// Whether it matters only how far apart a pair is, and what its two nodes weigh.
  [[nodiscard]] bool can_merge_sources() const { return !pivots && !trips && !reads_dags; }
  /// Whether totals over all the pairs will do, however far apart the two nodes are.
  [[nodiscard]] bool wants_only_totals() const {
    return can_merge_sources() && !distances && cutoff == no_cutoff;
  }
  /// Whether the passes of a sweep take the targets between two radii.
  [[nodiscard]] bool has_passes_by_radius() const {
    return !bands.radii.empty() && !distances_only;
  }

  /// 0, and then the radii, or else the cutoff.
  [[nodiscard]] std::vector<double> radii_from_zero() const {
    std::vector<double> all = bands.radii.empty() ? std::vector{cutoff} : bands.radii;
    all.insert(all.begin(), 0);
    return all;
  }
  /// The same query for only the first `count` bands.
  [[nodiscard]] Query first_bands(std::size_t count) const {
    Query part = *this;
    part.cutoff = bands.outer(count - 1);
    part.bands.count = count;
    if (!bands.radii.empty()) part.bands.radii.resize(count);
    return part;
  }
};

}  // namespace betwixt
