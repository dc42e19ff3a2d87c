// What a command of the program declares, and the parsing of its words and options.
#pragma once

#include <map>

#include "jobs/terminal.hpp"
#include "mpi/launch.hpp"
#include "support/notes.hpp"
#include "support/ranges.hpp"

namespace betwixt {

struct Option {
  std::string name;
  std::string value;  ///< what the help calls its value; empty for a flag
  std::string help;
  std::string fallback{};  ///< the default
  char letter = 0;
  bool repeats = false;  ///< it may be given several times; its text is then a row of CSV

  /// "-o, --output"
  [[nodiscard]] std::string spelled() const {
    if (name.size() == 1) return "-" + name;
    return (letter != 0 ? std::string{'-', letter, ',', ' '} : "") + "--" + name;
  }
  [[nodiscard]] std::string explained() const {
    return fallback.empty() ? help : help + " (default: " + fallback + ")";
  }
};

struct OptionGroup {
  std::string title;
  std::vector<Option> options;
};

/// The getters refuse a value that is malformed or out of range, saying what is valid.
class Arguments {
 public:
  /// Reads the file of --config too, whose values yield to those in `words`.
  Arguments(const std::vector<OptionGroup>& groups, const std::vector<std::string>& words);

  /// Whether the user gave the option, or switched the flag on.
  [[nodiscard]] bool has(const std::string& name) const { return given_.contains(name); }
  /// Whether an option names a table of weights or trips.
  [[nodiscard]] bool has_tables() const;
  /// As given, or the default, or empty.
  [[nodiscard]] std::string text(const std::string& name) const;
  [[nodiscard]] std::string choice(const std::string& name,
                                   const std::vector<std::string>& choices) const;
  [[nodiscard]] std::uint64_t count(
      const std::string& name, std::uint64_t least,
      std::uint64_t most = std::numeric_limits<std::int64_t>::max()) const;
  [[nodiscard]] double real(const std::string& name, Range range = {}) const;
  [[nodiscard]] double seconds(const std::string& name) const;
  [[nodiscard]] std::uint64_t bytes(const std::string& name) const;

  /// Refuses two options that contradict each other.
  void exclude(const std::string& one, const std::string& other) const;
  /// Refuses any of these options, which do not belong to `what`.
  void forbid(const std::vector<std::string>& names, const std::string& what) const;

  std::vector<std::string> operands;
  std::string command_line;

 private:
  void read_config(const std::string& path);
  void append(const std::string& name, const std::string& value);
  [[nodiscard]] const Option& option(const std::string& name) const;
  [[noreturn]] void reject(const std::string& name, const std::string& wanted) const;

  std::vector<Option> options_;
  std::map<std::string, std::string> given_;
};

/// A name = value line of an INI file. The name is in lower case, with - for _.
struct Setting {
  std::string name;
  std::string value;
  std::uint64_t line = 0;
};

struct IniSection {
  std::string heading;  ///< without its brackets, and spelled as a name is
  std::uint64_t line = 0;
  std::vector<Setting> settings{};
};

/// In the file's order. The first has no heading, and holds the lines that come before any.
std::vector<IniSection> read_sections(const std::string& path);

/// Whether the value of a flag in such a file switches it on.
bool parse_switch(const std::string& name, const std::string& value);

struct Command {
  std::string name;
  std::string
      operands;  ///< as the usage line shows them; "..." allows more, and options are skipped
  std::string summary;
  std::vector<OptionGroup> groups;
  std::string example;
  /// One of these is set. `run` needs no other ranks, and runs on the first alone.
  std::function<void(const Arguments&, const Notes&)> run{};
  std::function<void(const Arguments&, const Launch&, const Terminal&)> run_on_all{};
  /// If set, `run_on_all` gets the other ranks only for the command lines that this accepts.
  std::function<bool(const std::vector<std::string>&)> needs_ranks{};
};

/// Parses `words` for a command, and refuses missing or surplus operands.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);
/// The command's groups, and the options that every command has.
std::vector<OptionGroup> all_options(const Command& command);

}  // namespace betwixt
