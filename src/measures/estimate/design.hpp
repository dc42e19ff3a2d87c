// Plans an estimate. The plan depends only on counts, never on timings.
#pragma once

#include "measures/betweenness.hpp"

namespace betwixt {

using v2::EstimateOptions;

/// Without `pivots`, a run starts with first_pivots, and typically needs about likely_pivots.
constexpr std::uint64_t first_pivots = 256;
constexpr std::uint64_t likely_pivots = 2048;

BetweennessOptions exact_options(const EstimateOptions& options);

/// The query for the sweeps from the pivots. A `hop_cap` of 0 means linear scaling.
Query sampling_query(const EstimateOptions& options, const Graph& graph, unsigned hop_cap);

/// Collective. Without `pivots`, the plan has as many pivots as cost the same as the exact scores.
/// If that is too few for an estimate, it returns the plan for the exact scores.
Plan plan_estimate(const EstimateOptions& options, const Work& exact, const HeldGraph& held,
                   const Context& context);

}  // namespace betwixt
