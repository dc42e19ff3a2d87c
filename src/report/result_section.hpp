// The part of a report about one result.
#pragma once

#include "report/page.hpp"

namespace betwixt {

/// `number` tells the files of a report apart in its figures.
void report_result(Page& page, const std::string& path, std::size_t number);

}  // namespace betwixt
