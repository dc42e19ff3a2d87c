// Runs one of the programs that draw, which need not be installed.
#pragma once

#include <map>
#include <optional>
#include <string>

namespace betwixt {

struct OutsideTool {
  std::string program;
  std::string arguments;                     ///< for a shell, and so never a user's text
  std::map<std::string, std::string> files;  ///< by name, with their contents
  std::string output;                        ///< the name of the file that it writes

  /// In a folder of its own. Gives that file's contents, or nothing if there is no such program.
  [[nodiscard]] std::optional<std::string> run() const;
};

}  // namespace betwixt
