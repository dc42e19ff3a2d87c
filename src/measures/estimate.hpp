// Estimates betweenness, with standard errors, from just enough pivots to find the top scores.
//
// A pair can be found from either end. A pivot gives a node or an edge 2f times its usual credit,
// where the shares f from the two ends add up to 1. So N/K times the sum over K of N pivots is
// unbiased. In a directed graph, half of the pivots search against the arcs. See estimate/:
//
//     core_blocks  the core blocks to sample, and the exact scores of the periphery
//     break_even   how many pivots cost as much as the exact scores
//     design       the plan: the rule for f, and the pivots or the exact scores
//     by_weight    how pivots are drawn if the nodes have weights
//     estimator    the sums, the errors, and how many more pivots are needed
//     assessment   how far the errors can be trusted, and how much of the true top is found
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::EstimateOptions;

void check(const EstimateOptions& options, const GraphKind& kind);
EstimateOptions resolve(EstimateOptions options, const GraphFacts& facts, const Notes& notes);
Work work_of(const EstimateOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const EstimateOptions& options, const Setup& setup);

}  // namespace betwixt
