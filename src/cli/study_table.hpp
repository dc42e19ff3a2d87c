// The table of a study: a row for each finished task, with its options, times and findings.
#pragma once

#include "cli/study.hpp"

namespace betwixt {

/// An empty `output` is standard output.
void collect_study(const Study& study, const std::string& output, bool replace, const Notes& notes);

}  // namespace betwixt
