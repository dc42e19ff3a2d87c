// The part of a report that compares its results with the first.
#pragma once

#include "report/page.hpp"
#include "support/notes.hpp"

namespace betwixt {

void report_comparison(Page& page, const std::vector<std::string>& paths, const Notes& notes);

}  // namespace betwixt
