// The part of a report about the path lengths of a result of `shells`.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "report/page.hpp"

namespace betwixt {

/// As for analyze_scaling().
using ShellCheck = std::function<std::optional<FullEstimate>(const Result&)>;

void report_shells(Page& page, const Result& result, const ShellCheck& check);

}  // namespace betwixt
