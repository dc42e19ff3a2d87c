// The part of a report about one result.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "report/page.hpp"

namespace betwixt {

/// For a result of `shells`, as for analyze_scaling().
using ShellCheck = std::function<std::optional<FullEstimate>(const Result&)>;

/// `number` tells the files of a report apart in its figures.
void report_result(Page& page, const std::string& path, std::size_t number,
                   const ShellCheck& check);

}  // namespace betwixt
