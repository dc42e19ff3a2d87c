// The lines of a study file, sorted by the command that they are for. docs/studies.md has the
// rules.
#pragma once

#include "cli/command.hpp"
#include "measures/definition.hpp"

namespace betwixt {

struct StudyFile {
  /// A [command NAME] section, or the command of a `command =` line.
  struct Section {
    const Definition* definition = nullptr;
    std::uint64_t line = 0;          ///< of its heading; 0 if it has none
    std::vector<Setting> options{};  ///< the common ones that it does not set itself, then its own
    Setting seeds{"seed", "1"};
    std::string measure{};
  };

  /// Refuses a line or a heading that is out of place. Options and values are not checked.
  explicit StudyFile(std::string file);

  /// Runs `work`, and names the file and the line in its refusal. Line 0 is the whole file.
  void at_line(std::uint64_t line, const std::function<void()>& work) const;
  /// The same for a fault that no single line of the section has.
  void in_section(const Section& section, const std::function<void()>& work) const;

  std::string path;
  std::vector<Setting> graphs;  ///< each a list
  std::string reference;
  std::optional<std::string> folder;
  std::vector<Section> sections;  ///< at least one

 private:
  void take_common(const Setting& setting, Section& common);
  void add_section(const IniSection& written, const Section& common);
};

}  // namespace betwixt
