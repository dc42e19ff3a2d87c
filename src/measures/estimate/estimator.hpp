// The measure for a plan with pivots. With g what each of k pivots out of N gives a node or an
// edge, and s² the variance of the g:
//
//     score = known + N × mean(g)        error² = N² × s² / k × (1 − k / N)
//
// In a directed graph the score is the mean of that from the two sides, along the arcs and against
// them, and their errors are independent.
#pragma once

#include "measures/estimate.hpp"
#include "measures/estimate/assessment.hpp"

namespace betwixt {

std::unique_ptr<Measure> make_estimator(const EstimateOptions& options, const Setup& setup);

}  // namespace betwixt
