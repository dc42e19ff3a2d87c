// One page about any results, backbones and collected studies.
#pragma once

#include "report/shells_section.hpp"

namespace betwixt {

struct ReportOptions {
  std::string output;
  bool replace = false;
  bool pictures = true;
  std::string figures;      ///< a folder for them, if they are to be saved
  std::string graph;        ///< where some result's graph is, if it has moved
  std::string coordinates;  ///< a table
};

void write_report(const std::vector<std::string>& paths, const ReportOptions& options,
                  const ShellCheck& check, const Notes& notes);

}  // namespace betwixt
