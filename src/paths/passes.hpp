// The two vector passes over a DAG, from which all the shortest-path measures follow.
//
// Forward, σ(v) counts the shortest paths to v. Backward, each target t has a seed, and
// c(v) = seed(v) + Σ c(w) over the successors w. Node v earns σ(v)·Σ c(w), and the arc from v to w
// earns σ(v)·c(w). Brandes, "A faster algorithm for betweenness centrality" (2001).
#pragma once

#include "cluster/halo.hpp"
#include "paths/dag.hpp"

namespace betwixt {

enum class Seed {
  share,   ///< 1/σ(t): betweenness
  count,   ///< 1: stress
  linear,  ///< 1/(σ(t)·d(s,t)), and v earns 2·d(s,v) times as much (Geisberger et al.)
};

/// What a backward pass computes, and what it adds to. Any of the sums may be null.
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
  const Arc* offsets = nullptr;
  Halo* halo = nullptr;
  unsigned width = 0;     ///< doubles in a row
  bool extended = false;  ///< a row holds width / 2 Extended numbers
  double* paths = nullptr;  ///< a row of σ for each slot
  double* sums = nullptr;   ///< a row of c for each slot; may be `paths`, which it then overwrites

  const double* source_weights = nullptr;  ///< for each of the 64 lanes
  const double* target_weights = nullptr;  ///< for each node, or null for all 1
  const double* copies = nullptr;  ///< how many twins each node stands for, or null for all 1
};

/// Returns false if the counts come too near to overflowing a double.
bool count_paths(const Batch& batch);

/// Returns false if a score overflows.
bool accumulate(const Batch& batch, const Pass& pass);

/// Copies to the ghosts what the visits' lanes hold in their owners' rows.
void share_rows(Halo& halo, const Dag& dag, std::span<const Visit> visits, double* rows,
                unsigned width, unsigned cell_size);

}  // namespace betwixt
