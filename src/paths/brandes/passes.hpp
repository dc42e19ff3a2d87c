// The two vector passes over a DAG, from which all the shortest-path measures follow. For a source
// s of weight x, with y(v) a node's weight as a target, k(v) its copies and ℓ(v) its leaves:
//
//     forward    σ(s) = 1 / k(s)         σ(w) = Σ k(v) × σ(v)  over the DAG arcs v→w
//     target terms      target term(v) = x × (k(v) × y(v) + ℓ(v)) / σ(v)     or, for stress, not
//     divided backward   c(v) = target term(v) + k(v) × Σ c(w)                over the DAG arcs v→w
//     node v earns σ(v) × (c(v) − its target term without ℓ), and the arc v→w earns σ(v) × k(v) ×
//     c(w)
//
// A decay or a band multiplies a target term by a factor that follows from d(s,v), and with trips
// the amount from s to v stands for x × y(v). Where target terms differ by orders of magnitude,
// c(v) less its target term would be mostly rounding, so a node then earns the sum of what its arcs
// do.
//
// With all weights and copies 1 this is Brandes's δ(v) = Σ σ(v)/σ(w) × (1 + δ(w)), where c is
// (1 + δ)/σ. Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical
// Sociology 25(2) (2001). docs/algorithms.md derives the rest.
//
// A batch is searched in up to 64 lanes but summed in tiles of 16. Each tile skips the DAG arcs
// that it has no part in, and its rows are small enough to stay in the cache. While the counts σ
// are small, one forward pass serves several tiles; see short_counts-inl.hpp.
#pragma once

#include <array>

#include "engine/simd.hpp"
#include "paths/brandes/dag.hpp"
#include "paths/brandes/halo_arcs.hpp"

namespace betwixt {

enum class TargetTerm {
  pair,    ///< 1/σ(t), so that each pair counts once: betweenness
  path,    ///< 1, so that each path does: stress
  linear,  ///< 1/(σ(t)·d(s,t)), and v earns 2·d(s,v) times as much (Geisberger et al.)
};

/// The trips from one source.
struct Destinations {
  std::span<const Node> nodes;
  const double* amounts = nullptr;
  Node shift = 0;  ///< added to those numbers, it gives the DAG's
};

/// What a backward pass computes, and what it adds to. Any sum but `nodes` may be null.
struct Pass {
  TargetTerm target_term = TargetTerm::pair;
  std::size_t only_depth = 0;  ///< if not 0, only targets this many hops away count
  bool endpoints = false;
  double* nodes = nullptr;
  double* arcs = nullptr;
  double* squares = nullptr;  ///< for each node, the sum of the squares of what each source gave
  double* arc_squares =
      nullptr;  ///< the same for `arcs`: with TargetTerm::linear or the far end, only
  /// What each source gave each node, at by_source[node × stride + lane]. Needs 64 spare elements.
  double* by_source = nullptr;
  std::size_t stride = 0;
  double* unroutable =
      nullptr;             ///< two sums: the pairs whose trips find no path, and their amounts
  double* ends = nullptr;  ///< for each node, what the paths that start or end there count for
};

/// What has become of the short counts of a worker's latest batches. A form that mostly overflows
/// is tried only now and then.
class Overflows {
 public:
  [[nodiscard]] bool worth_a_try() { return rate_ < 0.5 || ++skipped_ % 16 == 0; }
  /// With the share of the tiles that overflowed.
  void note(double share) { rate_ += (share - rate_) / 3; }

 private:
  double rate_ = 0;
  unsigned skipped_ = 0;
};

struct Batch {
  Simd simd;
  const Dag* dag = nullptr;
  const Halo* halo = nullptr;  ///< this and the border only in the partitioned layout
  const HaloArcs* halo_arcs = nullptr;
  std::span<const Node> sources;  ///< by lane; no_node for another rank's
  unsigned width = 0;             ///< of the DAG's rows of distances

  unsigned tile = 0;      ///< tile_lanes, line_lanes, min_width or 1; see far_end.hpp for its own
  bool mirrored = false;  ///< the DAG arcs go against the arcs that they credit

  std::size_t rows = 0;
  const bool* is_source = nullptr;  ///< by slot, in any lane
  bool nonuniform_terms = false;    ///< by the nodes' weights, by trips or by a decay
  bool fetch_ahead = false;         ///< the rows are too many for the cache
  bool shares_arcs = false;         ///< other workers add to the same sums of arcs
  /// For counts of 16 bits and of 24. Null leaves all counts to doubles.
  std::array<Overflows, 2>* overflows = nullptr;

  /// A row of `tile` doubles for each slot, with room for at least min_width. `paths` is zero
  /// before and after.
  double* paths = nullptr;
  double* sums = nullptr;
  double* depths = nullptr;  ///< only where the target terms need distances, and the DAG has none
  /// For far_end.hpp, `sums` has hop_cap + 1 rows for each slot. So has this, or it is null, and
  /// the levels are depths.
  double* paths_by_hops = nullptr;
  unsigned hop_cap = 0;

  const double* source_weights = nullptr;  ///< for each of the 64 lanes
  const double* target_weights = nullptr;  ///< for each node, or null for all 1
  const Lanes* target_lanes = nullptr;     ///< by slot: those in which it is a target; null for all
  const Destinations* trips = nullptr;     ///< for each lane, in place of all those; or null
  const double* decay = nullptr;           ///< as find_decay() gives it, or null
  const double* leaves = nullptr;  ///< the targets behind each node that the DAG omits, or null
  const double* copies = nullptr;  ///< how many twins each node stands for, or null for all 1
  const double* pendant_sources =
      nullptr;  ///< the weight of the pendant sources that each node is swept for, or null
  /// Only with `leaves`: so many of the reached nodes, the last ones, lead nowhere and earn
  /// nothing.
  std::size_t sinks = 0;
};

/// Counts the paths and runs the passes. Where the counts come near to overflowing a double, it
/// uses Extended numbers. Returns false if a score itself overflows.
bool accumulate(const Batch& batch, std::span<const Pass> passes);

}  // namespace betwixt
