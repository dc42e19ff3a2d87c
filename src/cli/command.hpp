// The commands of the program.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "engine/communicator.hpp"
#include "io/read_options.hpp"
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
  std::function<void(const Arguments&, const World&, const Notes&)> run_on_all{};
};

const std::vector<Command>& commands();
/// Refuses an unknown name.
const Command& command_named(const std::string& name);

/// Parses `words` for a command, and refuses missing or surplus operands.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);
/// Runs the command line `words`, which starts with the command's name.
void run_command_line(const std::vector<std::string>& words, const World& world);

std::string overview();
std::string help(const Command& command);
std::string man_page();
std::string bash_completion();
/// The command's groups, and the options that every command has.
std::vector<OptionGroup> all_options(const Command& command);

/// Options that several commands share.
OptionGroup graph_options();
ReadOptions read_options(const Arguments& arguments);
Option output_option(const std::string& help);
Option force_option();
Option json_option();

/// A graph file's name without its folders and endings, for the names of outputs.
std::string graph_name(const std::string& path);

Command backbone_command();
Command compare_command();
Command export_command();
Command generate_command();
Command import_command();
Command info_command();
Command merge_command();
Command report_command();
Command scaling_command();
Command study_command();
Command top_command();

}  // namespace betwixt
