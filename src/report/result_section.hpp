// The part of a report about one result, or about a backbone file.
#pragma once

#include "report/picture/figure_builder.hpp"
#include "report/shells_section.hpp"

namespace betwixt {

/// A `brief` section of scores shows only its findings until it is unfolded.
void report_result(Page& page, const Result& result, FigureBuilder& figure_builder,
                   const ShellCheck& check, bool brief);

void report_backbone(Page& page, const Result& backbone, FigureBuilder& figure_builder);

}  // namespace betwixt
