// The findings of the analyses, as tables for people.
#pragma once

#include "analysis/scaling.hpp"
#include "report/text_table.hpp"

namespace betwixt {

/// One column for each comparison.
TextTable comparison_table(const std::vector<Attributes>& comparisons);

/// One row for each length.
TextTable scaling_table(const Scaling& scaling);

}  // namespace betwixt
