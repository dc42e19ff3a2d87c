// One page about any results, backbones and collected studies.
#pragma once

#include "report/picture/figure_builder.hpp"
#include "report/shells_section.hpp"

namespace betwixt {

void write_report(const std::vector<std::string>& paths, const ReportOptions& options,
                  const ShellCheck& check, const Notes& notes);

}  // namespace betwixt
