// Betweenness from as few pivots as will find the top, with standard errors.
//
// A pair can be found from either of its ends. A pivot gives a node or an edge twice a share f of
// its credit, where the shares from the two ends make 1, so N/K times the sum over K of N pivots
// has no bias. In a directed graph, half of the pivots search against the arcs. The parts are in
// estimate/:
//
//     core_blocks  what is left to sample, and the exact scores of the rest
//     break_even   how many pivots cost as much as the exact scores
//     design       the plan: the rule for f, and the pivots or the exact scores
//     by_weight    how pivots are drawn where the nodes have weights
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
