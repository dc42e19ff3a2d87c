// What a command of the program declares, and the parsing of its words.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "jobs/terminal.hpp"
#include "mpi/launch.hpp"
#include "support/notes.hpp"

namespace betwixt {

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
