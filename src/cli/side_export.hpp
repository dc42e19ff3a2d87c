// --export: what `export` would write, once a command has its result.
#pragma once

#include "cli/command.hpp"
#include "io/export/export.hpp"

namespace betwixt {

class SideExport {
 public:
  /// Refuses, before the work, an export that could not be written after it. `graph` is the
  /// command's input, if that is a graph.
  SideExport(const Arguments& arguments, std::string result, const std::string& graph = "");

  [[nodiscard]] bool takes_standard_output() const { return options_.output == "-"; }
  /// Does nothing without the option.
  void write(const Notes& notes) const;

 private:
  /// Refuses a file that is not what the options would write.
  void accept_earlier(ExportOptions options, const Notes& notes) const;

  std::string result_;
  ExportOptions options_;
  bool is_done_ = false;        ///< an earlier run of the command may have written it
  bool may_set_aside_ = false;  ///< a checkpoint of this run may move an old export out of the way
};

}  // namespace betwixt
