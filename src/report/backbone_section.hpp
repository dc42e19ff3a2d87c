// The part of a report about a backbone file.
#pragma once

#include "report/page.hpp"

namespace betwixt {

void report_backbone(Page& page, const std::string& path);

}  // namespace betwixt
