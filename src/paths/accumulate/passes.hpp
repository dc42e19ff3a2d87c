// The two vector passes over a DAG, from which all the shortest-path measures follow.
//
// Forward, σ(v) counts the shortest paths to v. Backward, each target t has a seed, and
// c(v) = seed(v) + Σ c(w) over the successors w. Node v earns σ(v)·Σ c(w), and the arc from v to w
// earns σ(v)·c(w). Brandes, "A faster algorithm for betweenness centrality" (2001).
//
// A batch is searched in up to 64 lanes but summed in slabs of 16. Each slab skips the links that
// it has no part in, and its rows are small enough to stay in the cache.
#pragma once

#include "paths/accumulate/border.hpp"
#include "paths/search/dag.hpp"

namespace betwixt {

constexpr unsigned slab_lanes = 16;

enum class Seed {
  share,   ///< 1/σ(t): betweenness
  count,   ///< 1: stress
  linear,  ///< 1/(σ(t)·d(s,t)), and v earns 2·d(s,v) times as much (Geisberger et al.)
};

/// What a backward pass computes, and what it adds to. Any sum but `nodes` may be null.
struct Pass {
  Seed seed = Seed::share;
  std::size_t only_depth = 0;  ///< if not 0, only targets this many hops away count
  bool endpoints = false;
  double* nodes = nullptr;
  double* arcs = nullptr;
  double* squares = nullptr;  ///< for each node, the sum of the squares of what each source gave
  /// What each source gave each node, at by_source[node × stride + lane]. Needs 64 spare elements.
  double* by_source = nullptr;
  std::size_t stride = 0;
};

struct Batch {
  const Dag* dag = nullptr;
  const Halo* halo = nullptr;  ///< this and the border only in the partitioned layout
  const Border* border = nullptr;
  std::span<const Node> sources;  ///< by lane; no_node for another rank's
  unsigned width = 0;             ///< of the DAG's rows of distances

  unsigned slab = 0;  ///< slab_lanes, line_lanes or min_width

  std::size_t rows = 0;
  bool fetch_ahead = false;  ///< the rows are too many for the cache

  /// A row of `slab` doubles for each slot. `paths` is zero before and after.
  double* paths = nullptr;
  double* sums = nullptr;
  double* depths = nullptr;  ///< only for Seed::linear without weights

  const double* source_weights = nullptr;  ///< for each of the 64 lanes
  const double* target_weights = nullptr;  ///< for each node, or null for all 1
  const double* leaves = nullptr;  ///< the targets behind each node that the DAG omits, or null
  const double* copies = nullptr;  ///< how many twins each node stands for, or null for all 1
  bool feeders = false;  ///< a source's weight beyond 1 is for sources whose paths all pass it
  /// Only with `leaves`: so many of the reached nodes, the last ones, lead nowhere and earn
  /// nothing.
  std::size_t sinks = 0;
};

/// Counts the paths and runs the passes. Where the counts come near to overflowing a double, it
/// uses Extended numbers. Returns false if a score itself overflows.
bool accumulate(const Batch& batch, std::span<const Pass> passes);

}  // namespace betwixt
