// The part of a report about the CSV of a collected study.
#pragma once

#include "report/page.hpp"

namespace betwixt {

/// Only the names in `known_options` are put on figures.
void report_study(Page& page, const std::string& path,
                  const std::vector<std::string>& known_options);

}  // namespace betwixt
