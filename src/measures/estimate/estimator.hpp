// The measure for a plan with k pivots out of N. Let g be one pivot's credit to a node or an edge,
// s² the variance of g, and `known` the part of the score that is computed exactly:
//
//     score = known + N × mean(g)        error² = N² × s² / k × (1 − k / N)
//
// In a directed graph, or if source and target weights differ, there are two sides: pivots as
// sources and as targets. The score is their mean, and their errors are independent. With pivots
// drawn by weight, g includes the scale factor, so score = known + mean(g) and error² = s² / k.
#pragma once

#include "measures/estimate/assessment.hpp"
#include "measures/estimate/design.hpp"

namespace betwixt {

std::unique_ptr<Measure> make_estimator(const EstimateOptions& options, const Setup& setup);

}  // namespace betwixt
