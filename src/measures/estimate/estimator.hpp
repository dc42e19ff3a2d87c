// The measure for a plan with pivots. With g what each of k pivots out of N gives a node or an
// edge, and s² the variance of the g:
//
//     score = known + N × mean(g)        error² = N² × s² / k × (1 − k / N)
//
// In a directed graph, or where sources and targets have different weights, the score is the mean
// of that from the two sides, and their errors are independent. Pivots that are drawn by weight
// have their factor in g, so there score = known + mean(g) and error² = s² / k.
#pragma once

#include "measures/estimate/assessment.hpp"
#include "measures/estimate/design.hpp"

namespace betwixt {

std::unique_ptr<Measure> make_estimator(const EstimateOptions& options, const Setup& setup);

}  // namespace betwixt
