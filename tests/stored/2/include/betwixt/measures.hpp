// The measures. Each gives what the program's command of that name writes, with the same defaults.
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

/// Columns: betweenness, and with `stress` that too; with `edges`, for the edges too. With
/// `trips`, the findings pairs_without_path and trips_without_path.
BETWIXT_LOCAL inline Result betweenness(const Graph& graph, const BetweennessOptions& options = {},
                                        const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Columns: closeness, harmonic, reach.
BETWIXT_LOCAL inline Result closeness(const Graph& graph, const ClosenessOptions& options = {},
                                      const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Columns: k_betweenness, k_closeness, k_stress, reach.
BETWIXT_LOCAL inline Result kcentrality(const Graph& graph, const KcentralityOptions& options,
                                        const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Columns: betweenness and stress, in all and for each path length or band. With `radii`, also
/// those such as betweenness_within_800 and reach_within_800.
BETWIXT_LOCAL inline Result shells(const Graph& graph, const ShellsOptions& options,
                                   const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Columns: betweenness and betweenness_stderr; with `edges`, for the edges too. Findings: pivots,
/// expected_overlap, exact and verdict.
BETWIXT_LOCAL inline Result estimate(const Graph& graph, const EstimateOptions& options = {},
                                     const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Columns: betweenness, and by the method betweenness_stderr, pivots_used, or betweenness_lower
/// and betweenness_upper.
BETWIXT_LOCAL inline Result sample(const Graph& graph, const SampleOptions& options = {},
                                   const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Column: kpath.
BETWIXT_LOCAL inline Result kpath(const Graph& graph, const KpathOptions& options = {},
                                  const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Columns of edges: kpath, and with `repeats` kpath_stderr.
BETWIXT_LOCAL inline Result edge_kpath(const Graph& graph, const EdgeKpathOptions& options = {},
                                       const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Columns: removal_step, from 1 and 0 if never, and removal_betweenness. Curves: largest_component
/// and largest_after_random. Findings: removals, largest_component and verdict.
BETWIXT_LOCAL inline Result attack(const Graph& graph, const AttackOptions& options = {},
                                   const Context& context = {}) {
  return detail::compute(graph, options, context);
}

/// Column: community, from 0 by falling size. Of edges: removal_step and removal_betweenness.
/// Curves: step, communities and modularity. Findings: communities, modularity, split_step,
/// removals and verdict.
BETWIXT_LOCAL inline Result communities(const Graph& graph, const CommunitiesOptions& options = {},
                                        const Context& context = {}) {
  return detail::compute(graph, options, context);
}

}  // namespace betwixt::v2
