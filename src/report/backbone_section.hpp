// The part of a report about a backbone file.
#pragma once

#include "report/picture/figure_builder.hpp"

namespace betwixt {

void report_backbone(Page& page, const Result& backbone, FigureBuilder& figure_builder);

}  // namespace betwixt
