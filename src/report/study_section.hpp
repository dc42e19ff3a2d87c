// The part of a report about the table of a collected study.
#pragma once

#include "report/page.hpp"

namespace betwixt {

/// In the last column of such a table.
constexpr std::string_view between_warnings = " | ";

void report_study(Page& page, const std::string& path);

}  // namespace betwixt
