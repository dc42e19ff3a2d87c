// The backward pass of `estimate`, which credits only the far half of each path. A pivot overrates
// the nodes near it, so their credit is left to the pivots at the other ends of the paths.
//
// Let a node or edge on a path lie a hops from the source and b hops from the target, both capped
// at hop_cap. It gets 2, 1 or 0 times its usual credit as a is above, equal to or below b. The two
// ends together give it twice its credit, as in an exact sweep.
//
// So the σ and c of passes.hpp are split by their number of hops:
//
//     backward   c_0(v) = x × y(v) / σ(v)    c_b(v) = Σ c_{b−1}(w)  over the DAG arcs v→w
//     forward    σ_0(s) = 1                  σ_a(w) = Σ σ_{a−1}(v)  over the DAG arcs v→w
//     v gets     Σ_a σ_a(v) × (c_a(v) + 2 Σ_{b<a} c_b(v)),  without c_0 unless end points count
//
// A sum at the cap takes the terms at both cap − 1 and the cap. The arc v→w gets the same
// formula with σ_a(v) and c_b(w). Without weights all paths to v have equal hops, so σ is not
// split.
//
// This is the bisection scaling of Geisberger, Sanders and Schultes, "Better approximation of
// betweenness centrality", ALENEX (2008), over all shortest paths in place of one.
#pragma once

#include "paths/brandes/batch.hpp"

namespace betwixt {

/// The tile width. Random pivots share few DAG arcs, and a slot has a row for each hop count, so
/// narrow tiles move far fewer bytes. With few rows in all, a full cache line for each is as fast,
/// and fills the widest vectors.
constexpr unsigned far_end_lanes(unsigned hop_cap, Node nodes) {
  return hop_cap <= 3 && nodes <= 100'000 ? line_lanes : line_lanes / 2;
}

/// batch.tile must be far_end_lanes(), min_width or 1, and the batch must have no twins, leaves or
/// pendant sources. Of `pass` it uses `endpoints`, `nodes`, `squares`, `arcs` and `arc_squares`.
void accumulate_from_far_end(const Batch& batch, const Pass& pass);

}  // namespace betwixt
