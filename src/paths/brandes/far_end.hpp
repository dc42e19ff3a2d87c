// The pass that credits a node or an edge from the far end of each path only. A pivot overrates its
// own neighbourhood, and this leaves that neighbourhood to the pivots at the other ends.
//
// On a path, let a node or an edge lie a hops from the source and b from the target, where more
// hops than a cap count as the cap. It earns 2, 1 or 0 times its usual share as a is above, equal
// to or below b. From the two ends together, that is twice its share, as in an exact sweep.
//
// So the sums of passes.hpp are kept apart by their hops:
//
//     backward   c_0(v) = x × y(v) / σ(v) c_b(v) = Σ c_{b−1}(w)  over the DAG arcs v→w
//     forward    σ_0(s) = 1               σ_a(w) = Σ σ_{a−1}(v)  over the DAG arcs v→w
//     v earns    Σ_a σ_a(v) × (c_a(v) + 2 Σ_{b<a} c_b(v)),  without c_0 unless end points count
//
// where the sum at the cap also passes itself on. The arc v→w earns the same with σ_a(v) and
// c_b(w). Without weights, all paths to v have the same hops, so σ needs no split.
//
// This is the bisection scaling of Geisberger, Sanders and Schultes, "Better approximation of
// betweenness centrality", ALENEX (2008), over all shortest paths in place of one.
#pragma once

#include "paths/brandes/passes.hpp"

namespace betwixt {

/// Scattered sources share few DAG arcs, and a slot has a row for each count of hops. So narrow
/// tiles move far fewer bytes. Where the rows are few, a cache line for each is as good, and fills
/// the widest vectors.
constexpr unsigned far_end_lanes(unsigned hop_cap, Node nodes) {
  return hop_cap <= 3 && nodes <= 100'000 ? line_lanes : line_lanes / 2;
}

/// The batch's tile is far_end_lanes(), min_width or 1, and it has no twins, leaves or pendant
/// sources. Of the pass, it reads `endpoints`, the nodes and their squares, and if given the arcs
/// and theirs.
void accumulate_from_far_end(const Batch& batch, const Pass& pass);

}  // namespace betwixt
