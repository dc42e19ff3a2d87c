// The part of a report that compares its results with the first.
#pragma once

#include "engine/result.hpp"
#include "report/page.hpp"

namespace betwixt {

/// For people, on a page or a terminal. One column for each comparison.
TextTable comparison_table(const std::vector<Attributes>& comparisons);

/// It passes over communities, which are no scores, and attacks unless all are such.
void report_comparison(Page& page, std::vector<Result> results);

}  // namespace betwixt
