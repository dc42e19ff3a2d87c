// The plan of an estimate. It follows from counts, never from the clock.
#pragma once

#include "measures/betweenness.hpp"

namespace betwixt {

using v2::EstimateOptions;

/// Without a number of pivots, a run takes the first, and is likely to need about the second.
constexpr std::uint64_t first_pivots = 256;
constexpr std::uint64_t likely_pivots = 2048;

BetweennessOptions exact_options(const EstimateOptions& options);

/// What the pivots' sweeps need, with the `hop_cap` of a plan.
Query sampling_query(const EstimateOptions& options, const Graph& graph, unsigned hop_cap);

/// Collective. Without a number of pivots, it has as many as cost what the exact scores do. Where
/// that is too few, it is the plan for those.
Plan plan_estimate(const EstimateOptions& options, const Work& exact, const HeldGraph& held,
                   const Context& context);

}  // namespace betwixt
