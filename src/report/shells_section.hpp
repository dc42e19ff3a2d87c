// The parts of a report about the path lengths of `shells`, and about radii.
#pragma once

#include "analysis/scaling.hpp"
#include "io/hdf5/result_file.hpp"
#include "report/page.hpp"

namespace betwixt {

/// As for analyze_scaling().
using ShellCheck = std::function<std::optional<FullEstimate>(const Result&)>;

/// For people, on a page or a terminal. One row for each length.
TextTable scaling_table(const Scaling& scaling);

void report_shells(Page& page, const Result& result, const ShellCheck& check);

/// A summary of all radii, and so many of the top nodes and edges within each.
void report_radii(Page& page, const Result& result, std::size_t top_rows);

}  // namespace betwixt
