// The part of a report about one result.
#pragma once

#include "report/picture/studio.hpp"
#include "report/shells_section.hpp"

namespace betwixt {

void report_result(Page& page, const Result& result, Studio& studio, const ShellCheck& check);

/// What a result or a backbone has kept, or that its version kept none.
void report_warnings(Page& page, const Result& result);

}  // namespace betwixt
