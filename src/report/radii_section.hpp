// The part of a report about the radii of a result of `shells`.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "report/page.hpp"

namespace betwixt {

/// A summary of all radii, and so many of the top nodes and edges within each.
void report_radii(Page& page, const Result& result, std::size_t top_rows);

}  // namespace betwixt
