// The part of a report about a result of `attack` or `communities`.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "report/page.hpp"

namespace betwixt {

/// With tables of so many rows.
void report_removals(Page& page, const Result& result, std::size_t rows);

}  // namespace betwixt
