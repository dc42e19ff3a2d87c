// The part of a report about one result.
#pragma once

#include "report/picture/figure_builder.hpp"
#include "report/shells_section.hpp"

namespace betwixt {

/// A `brief` section of scores shows only its findings until it is unfolded.
void report_result(Page& page, const Result& result, FigureBuilder& figure_builder,
                   const ShellCheck& check, bool brief);

/// What a result or a backbone has kept, or that its version kept none.
void report_warnings(Page& page, const Result& result);

}  // namespace betwixt
