// The part of a report about the table of a collected study.
#pragma once

#include "report/page.hpp"

namespace betwixt {

void report_study(Page& page, const std::string& path);

}  // namespace betwixt
