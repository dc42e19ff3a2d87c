// What the passes of passes.hpp read and add to.
#pragma once

#include <array>

#include "engine/simd.hpp"
#include "paths/brandes/dag.hpp"
#include "paths/brandes/halo_arcs.hpp"

namespace betwixt {

enum class TargetTerm {
  pair,    ///< 1/σ(t), so that each pair counts once: betweenness
  path,    ///< 1, so that each path does: stress
  linear,  ///< 1/(σ(t)·d(s,t)), and v's credit is scaled by 2·d(s,v) (Geisberger et al.)
};

/// The trips from one source.
struct Destinations {
  std::span<const Node> nodes;
  const double* amounts = nullptr;
  Node shift = 0;  ///< add it to `nodes` to get the DAG's node numbers
};

/// What a backward pass computes, and what it adds to. Any sum but `nodes` may be null.
struct Pass {
  TargetTerm target_term = TargetTerm::pair;
  std::size_t only_depth = 0;  ///< if not 0, only targets this many hops away count
  bool endpoints = false;
  double* nodes = nullptr;
  double* arcs = nullptr;
  double* squares = nullptr;      ///< by node: the sum of the squares of each source's credit
  double* arc_squares = nullptr;  ///< likewise by arc; only for TargetTerm::linear or the far end
  /// Each source's credit to each node, at [node × stride + lane]. Needs 64 spare elements.
  double* by_source = nullptr;
  std::size_t stride = 0;
  double* unroutable =
      nullptr;             ///< two sums: the pairs whose trips find no path, and their amounts
  double* ends = nullptr;  ///< by node: the total weight of the paths that start or end there
};

/// How often one type of short count has overflowed in a worker's recent batches. A type that
/// mostly overflows is tried only every 16th time.
class Overflows {
 public:
  [[nodiscard]] bool worth_a_try() { return rate_ < 0.5 || ++skipped_ % 16 == 0; }
  /// `share` is the fraction of the tiles that overflowed.
  void note(double share) { rate_ += (share - rate_) / 3; }

 private:
  double rate_ = 0;
  unsigned skipped_ = 0;
};

struct Batch {
  Simd simd;
  const Dag* dag = nullptr;
  const Halo* halo = nullptr;  ///< this and halo_arcs are set only in the partitioned layout
  const HaloArcs* halo_arcs = nullptr;
  std::span<const Node> sources;  ///< by lane; no_node for another rank's
  unsigned width = 0;             ///< of the DAG's rows of distances

  unsigned tile = 0;      ///< tile_lanes, line_lanes, min_width or 1; see far_end.hpp for its own
  bool mirrored = false;  ///< the DAG's arcs are the reverses of the arcs that they credit

  std::size_t rows = 0;
  const bool* is_source = nullptr;  ///< by slot: whether it is the source of any lane
  bool nonuniform_terms = false;    ///< node weights, trips or a decay make target terms vary
  bool fetch_ahead = false;         ///< prefetch, since the rows do not fit in the cache
  bool shares_arcs = false;         ///< other workers add to the same sums of arcs
  /// For 16-bit counts and for floats (24 bits). If null, all counts are doubles.
  std::array<Overflows, 2>* overflows = nullptr;

  /// σ and c: a row of max(tile, min_width) doubles for each slot. `paths` is zero before and after
  /// accumulate().
  double* paths = nullptr;
  double* sums = nullptr;
  double* depths = nullptr;  ///< only where the target terms need distances, and the DAG has none
  /// For far_end.hpp: σ split by hops, or null if the levels are depths. Like `sums` there, it has
  /// hop_cap + 1 rows for each slot.
  double* paths_by_hops = nullptr;
  unsigned hop_cap = 0;

  const double* source_weights = nullptr;  ///< for each of the 64 lanes
  const double* target_weights = nullptr;  ///< for each node, or null for all 1
  const Lanes* target_lanes = nullptr;  ///< by slot: the lanes where it is a target; null for all
  const Destinations* trips = nullptr;  ///< by lane; if set, it replaces the three arrays above
  const double* decay = nullptr;        ///< as find_decay() gives it, or null
  const double* leaves = nullptr;       ///< by node: ℓ, the weight of its cut-off leaves; or null
  const double* copies = nullptr;       ///< how many twins each node stands for, or null for all 1
  const double* pendant_sources = nullptr;  ///< by node: the weight folded into it; or null
  /// Only with `leaves`: the last `sinks` reached nodes have no outgoing arcs, and get no credit.
  std::size_t sinks = 0;
};

}  // namespace betwixt
