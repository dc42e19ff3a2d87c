// The part of a report about a backbone file.
#pragma once

#include "report/picture/studio.hpp"

namespace betwixt {

void report_backbone(Page& page, const Result& backbone, Studio& studio);

}  // namespace betwixt
