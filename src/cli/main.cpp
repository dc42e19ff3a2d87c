// From a command line to the command that it names.
#include <algorithm>
#include <cstdlib>

#include "cli/commands/analyses.hpp"
#include "cli/commands/compute.hpp"
#include "cli/commands/contents.hpp"
#include "cli/commands/graphs.hpp"
#include "cli/commands/study.hpp"
#include "cli/help.hpp"
#include "io/hdf5/library.hpp"
#include "io/output_file.hpp"
#include "io/pairs/table_file.hpp"
#include "jobs/signals.hpp"
#include "jobs/silence_report.hpp"
#include "measures/catalog.hpp"
#include "report/text_table.hpp"
#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

bool asks_for_help(const std::string& word) {
  return word == "--help" || word == "-h";
}

/// No input is ever overwritten, with or without --force.
void check_output_is_no_input(const Command& command, const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.operands;
  std::string output;
  for (const OptionGroup& group : all_options(command)) {
    for (const Option& option : group.options) {
      if (option.value.starts_with("FILE[") && arguments.has("export"))
        check_distinct(arguments.text("export"),
                       TableFile::named(arguments.text(option.name)).path);
      // A job knows when its own part may serve as its plan.
      if (option.value == "FILE" && !is_one_of(option.name, {"plan", "export"}))
        (option.name == "output" ? output : inputs.emplace_back()) = arguments.text(option.name);
    }
  }
  // The first operand of these is a word.
  if (is_one_of(command.name, {"generate", "study"})) inputs.erase(inputs.begin());
  const bool exports = arguments.has("export");
  for (const std::string& input : inputs) {
    check_distinct(output, input);
    if (exports) check_distinct(arguments.text("export"), input);
  }
}

const std::vector<Command>& commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> list;
    for (const Definition& definition : definitions())
      list.push_back(computing_command(definition));
    for (const auto make : {info_command, import_command, generate_command, top_command,
                            export_command, compare_command, scaling_command, backbone_command,
                            report_command, merge_command, study_command}) {
      list.push_back(make());
    }
    return list;
  }();
  return all;
}

const Command& command_named(const std::string& name) {
  const auto found = std::ranges::find(commands(), name, &Command::name);
  if (found != commands().end()) return *found;
  refuse("unknown command {}{}; betwixt --help lists the commands", excerpt(name),
         suggestion(name, names_of(commands())));
}

/// Whether the command line `words` is work for all ranks. Any other, right or wrong, is left to
/// the first. It does not parse them: that can fail on one rank alone, which then needs MPI to say
/// so.
bool needs_ranks(const std::vector<std::string>& words) {
  if (words.empty() || std::any_of(words.begin(), words.end(), asks_for_help)) return false;
  return std::any_of(commands().begin(), commands().end(), [&](const Command& command) {
    return command.name == words[0] && command.run_on_all &&
           (!command.needs_ranks || command.needs_ranks(words));
  });
}

/// Runs the command line `words`, which starts with the command's name.
void run_command_line(const std::vector<std::string>& words, const Launch& launch) {
  const Communicator world = launch.world();
  if (words.empty()) refuse("a command is missing\n\n{}", overview(commands()));
  if (words[0] == "--version" || words[0] == "version")
    return print("betwixt " BETWIXT_VERSION "\n");
  if (words[0] == "--man-page") return print(man_page(commands()));
  if (words[0] == "--bash-completion") return print(bash_completion(commands()));
  if (words[0] == "help" || asks_for_help(words[0])) {
    return print(words.size() == 1 ? overview(commands()) : help(command_named(words[1])));
  }
  const Command& command = command_named(words[0]);
  if (std::any_of(words.begin(), words.end(), asks_for_help)) return print(help(command));
  const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
  const Terminal terminal(!world.root()            ? Terminal::Level::none
                          : arguments.has("quiet") ? Terminal::Level::warnings
                                                   : Terminal::Level::all);
  world.on_root([&] { check_output_is_no_input(command, arguments); });
  if (command.run_on_all) return command.run_on_all(arguments, launch, terminal);
  command.run(arguments, terminal.notes());
}

}  // namespace
}  // namespace betwixt

int main(int argc, char** argv) {
  using namespace betwixt;
  Launch launch;
  try {
    catch_early_signals();
    occupy_standard_streams();

    take_over_hdf5();
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (needs_ranks(words)) {
      launch.join({warn_of_silence, report_silence});
    } else if (!launch.is_first()) {
      return EXIT_SUCCESS;
    }
    spare_address_space();
    run_command_line(words, launch);
    return EXIT_SUCCESS;
  } catch (const std::exception&) {
    const Error error = current_error();
    launch.end_with(error.status(), [&] {
      Terminal::print(error.status() == Status::stopped ? "" : "error: ", error.what());
    });
    return static_cast<int>(error.status());
  }
}
