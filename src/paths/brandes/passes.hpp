// The two vector passes over a DAG, on which all the shortest-path measures rest. Let the source s
// have weight x. A node v has the target weight y(v), k(v) copies (twins), and leaves of weight
// ℓ(v):
//
//     forward      σ(s) = 1 / k(s)     σ(w) = Σ k(v) × σ(v)    over the DAG arcs v→w
//     target term  t(v) = x × (k(v) × y(v) + ℓ(v)) / σ(v)      for stress, not divided by σ(v)
//     backward     c(v) = t(v) + k(v) × Σ c(w)                 over the DAG arcs v→w
//     node v gets  σ(v) × (c(v) − t(v) without its ℓ)
//     arc v→w gets σ(v) × k(v) × c(w)
//
// A decay or a band multiplies t(v) by a function of d(s,v). With trips, the amount from s to v
// replaces x × y(v). If target terms differ by orders of magnitude, c(v) − t(v) is mostly rounding
// error, so a node then gets the sum of its outgoing arcs' credit instead.
//
// With all weights and copies 1 this is Brandes's δ(v) = Σ σ(v)/σ(w) × (1 + δ(w)), where c is
// (1 + δ)/σ. Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical
// Sociology 25(2) (2001). docs/algorithms.md derives the rest.
//
// A batch is searched in up to 64 lanes but summed in tiles of 16. A tile skips the DAG arcs that
// none of its lanes use, and its rows are small enough to stay in the cache. While the counts σ are
// small, one forward pass serves several tiles; see short_counts-inl.hpp.
#pragma once

#include "paths/brandes/batch.hpp"

namespace betwixt {

/// Counts the paths and runs the passes. Where the counts come near to overflowing a double, it
/// uses Extended numbers. Returns false if a score itself overflows.
bool accumulate(const Batch& batch, std::span<const Pass> passes);

}  // namespace betwixt
