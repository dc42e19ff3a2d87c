// The measures. Each gives what the program's command of that name writes, with the same defaults.
// options.hpp has the options, and docs/measures.md the full definitions.
//
// Definitions. The graph has n nodes and m edges. There are σ(s,t) shortest paths of length d(s,t)
// from s to t, and σ(s,t|v) of them pass v. Sums are over unordered pairs in an undirected graph,
// and over ordered pairs in a directed one. Unreachable pairs add nothing, a path's ends get no
// credit without `endpoints`, and limits are inclusive. Lengths equal but for rounding tie.
//
// Errors. Every measure throws Cancelled once Context::cancelled returns true, and BadInput if
// - an option, or a field of the Context, is outside its range;
// - two options contradict each other, or an option does not belong to the chosen method;
// - a list of nodes, weights or trips does not fit the graph, or has an invalid value;
// - the memory is too small for one thread;
// - it uses shortest paths, and lengths or weights are so extreme that a distance or a score
//   overflows, or that an edge vanishes when it is added to a path.
// Each function lists its further causes of BadInput. context.hpp names the other exceptions.
//
// Complexity. S is the time of one search: O(n + m), or about O((n + m) log n) with lengths. With a
// limit on the distance, S covers only the nodes and edges within it. Times are the total over all
// threads; batches of sources and graph reductions often make a run much faster than its bound.
// Unless stated, a thread takes O(n + m) memory. The dissection of road-like graphs takes more, and
// is used only if it fits.
#pragma once

#include "betwixt/result.hpp"

namespace betwixt::v2 {
namespace detail {

BETWIXT_API Result run_measure(const Graph& graph, std::string_view measure, const Call& call);

template <class Options>
BETWIXT_LOCAL Result compute(const Graph& graph, const Options& options, const Context& context) {
  return run_measure(graph, Options::measure, call_with(options, context));
}

}  // namespace detail

/// Exact betweenness (Brandes): Σ σ(s,t|v) / σ(s,t) over the pairs, and likewise for an edge.
/// Stress is Σ σ(s,t|v). Weights, trips and a decay multiply each pair's term.
/// Columns: betweenness, and with `stress` that too; with `edges`, for the edges too. With `trips`,
/// the findings pairs_without_path and trips_without_path.
/// Errors: `decay` is not exp:D or power:B; `sources` or `targets` is empty; stress exceeds the
/// range of a double.
/// Time: O(n S), where n counts only the sources.
BETWIXT_LOCAL inline Result betweenness(const Graph& graph, const BetweennessOptions& options = {},
                                        const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Let a node reach r other nodes, at distances d whose sum is f. Its closeness (Wasserman and
/// Faust) is (r/f) × (r/(n−1)), or 0 if r is 0. Harmonic centrality is Σ 1/d, and reach is r.
/// With node_weights, each node that is reached counts its weight w: r becomes the weight Σ w, f
/// the farness Σ w·d, and n−1 the weight of all other nodes. The reach still counts nodes. A decay
/// gives gravity, Σ w·exp(−d/D).
/// Columns: closeness, harmonic, reach. Radii, weights or a decay add farness. Weights add weight
/// and mean_distance, and a decay adds gravity. Radii add NAME_within_R for each column.
/// Errors: a distance is too small to invert; both a cutoff and radii.
/// Time: O(n S).
BETWIXT_LOCAL inline Result closeness(const Graph& graph, const ClosenessOptions& options = {},
                                      const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// The k-centralities of Pfeffer and Carley: normalised betweenness and stress of the pairs within
/// distance k, times n(n−1) / Σ reach, and closeness within k.
/// Columns: k_betweenness, k_closeness, k_stress, reach.
/// Errors: `k` is not set; stress exceeds the range of a double.
/// Time: O(n S), with S limited to distance k.
BETWIXT_LOCAL inline Result kcentrality(const Graph& graph, const KcentralityOptions& options,
                                        const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Betweenness and stress from the pairs exactly l hops apart, for each l up to L (Ercsey-Ravasz
/// and Toroczkai). With `radii`, from the pairs in each band of distance.
/// Columns: betweenness and stress, in all and for each path length or band. With `radii`, also
/// those such as betweenness_within_800 and reach_within_800.
/// Errors: not exactly one of `L` and `radii` is set; `L` on a weighted graph; `radii` do not
/// ascend; stress exceeds the range of a double.
/// Time: O(L n S) for L shells or bands, with S limited to the last. Memory: O(L n) more for each
/// thread, or O(L (n + m)) with `edges`.
BETWIXT_LOCAL inline Result shells(const Graph& graph, const ShellsOptions& options,
                                   const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// An unbiased estimate of betweenness from K random pivots. It adds pivots until its top is
/// expected to hold `accuracy` of the true top, and computes exact scores where those cost no more.
/// Columns: betweenness and betweenness_stderr; with `edges`, for the edges too. Findings: pivots,
/// expected_overlap, exact and verdict.
/// Errors: both `pivots` and `accuracy` are set; `pivots` is 1 on a directed graph, or where
/// sources and targets have different weights.
/// Time: O(K S), plus exact scores for the blocks of up to 256 nodes.
BETWIXT_LOCAL inline Result estimate(const Graph& graph, const EstimateOptions& options = {},
                                     const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Betweenness by a published sampling method. uniform, linear, adaptive and kcore scale up the
/// credit from K sampled sources. kadabra samples shortest paths until, with probability 1 − δ,
/// every node is within ε of its share of all pairs.
/// Columns: betweenness, and by the method betweenness_stderr, pivots_used, or betweenness_lower
/// and betweenness_upper.
/// Errors: the graph has no nodes; linear on a directed graph; kadabra on a weighted one; `pivots`
/// together with `epsilon` or `divisor`.
/// Time: O(K S). For kadabra, K is O(log(diameter/δ) / ε²).
BETWIXT_LOCAL inline Result sample(const Graph& graph, const SampleOptions& options = {},
                                   const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// κ-path centrality (Kourtellis et al.): the sum, over the other sources and the lengths 1 to κ,
/// of the probability that a random walk of that length, which repeats no node, passes the node.
/// Column: kpath.
/// Errors: the graph has no nodes; walks × κ exceeds 2^62; `exact` has too many walks to list.
/// Time: at most T κ steps, for T = ⌈2κ² n^(1−2α) ln n⌉ by default. `exact` is exponential in κ.
BETWIXT_LOCAL inline Result kpath(const Graph& graph, const KpathOptions& options = {},
                                  const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// κ-path centrality of edges (De Meo et al.): 1/m + β × the number of random walks that use the
/// edge. A walk takes up to κ steps and repeats no edge. Lengths are ignored.
/// Columns of edges: kpath, and with `repeats` kpath_stderr.
/// Errors: the graph has no nodes; walks × repeats exceeds 2^52; `exact` has too many walks to
/// list.
/// Time: at most repeats × walks × κ steps, with m − 1 walks by default. `exact` is
/// exponential in κ.
BETWIXT_LOCAL inline Result edge_kpath(const Graph& graph, const EdgeKpathOptions& options = {},
                                       const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Removes the node of highest betweenness, computes the scores again, and repeats (Holme et al.).
/// Columns: removal_step, from 1 and 0 if never, and removal_betweenness. Curves: largest_component
/// and largest_after_random. Findings: removals, largest_component and verdict.
/// Errors: with `pivots`, those of estimate().
/// Time: O(n S) for each batch of removals; with `pivots`, O(pivots × S) for each component.
BETWIXT_LOCAL inline Result attack(const Graph& graph, const AttackOptions& options = {},
                                   const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Removes the edge of highest betweenness, computes the scores again, and repeats (Girvan and
/// Newman). The communities are the components at the highest modularity, or once there are
/// `count`.
/// Column: community, from 0 by falling size. Of edges: removal_step and removal_betweenness.
/// Curves: step, communities and modularity. Findings: communities, modularity, split_step,
/// removals and verdict.
/// Errors: `count` exceeds n; `strengths` on an unweighted graph.
/// Time: O(m n S / batch).
BETWIXT_LOCAL inline Result communities(const Graph& graph, const CommunitiesOptions& options = {},
                                        const Context& context = {}) {
  return detail::compute(graph, options, context);
}

}  // namespace betwixt::v2
