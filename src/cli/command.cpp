#include "cli/command.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace betwixt {
namespace {

/// So that the recorded command line can be pasted into a shell.
std::string shell_word(const std::string& word) {
  if (!word.empty() && word.find_first_of(" \t\n\"'\\$`*?[]{}()<>|&;#~!") == std::string::npos)
    return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

void check_operands(const Command& command, const std::vector<std::string>& given) {
  std::vector<std::string_view> wanted = words(command.operands);
  wanted.erase(std::find_if(wanted.begin(), wanted.end(),
                            [](std::string_view word) { return word[0] == '-'; }),
               wanted.end());
  const auto required = static_cast<std::size_t>(std::count_if(
      wanted.begin(), wanted.end(), [](std::string_view word) { return word[0] != '['; }));
  const std::string usage = fmt::format("usage: betwixt {} {}", command.name, command.operands);
  if (given.size() < required) refuse("{} is missing; {}", wanted[given.size()], usage);
  if (given.size() > wanted.size() && (wanted.empty() || !wanted.back().ends_with("..."))) {
    refuse("{} is one argument too many; {}", excerpt(given[wanted.size()]), usage);
  }
}

}  // namespace

std::vector<OptionGroup> all_options(const Command& command) {
  std::vector<OptionGroup> groups = command.groups;
  groups.push_back(
      {"General",
       {{"config", "FILE", "read options from a file of name = value lines"},
        {"quiet", "", "print no notes and no progress, only warnings and errors", "", 'q'},
        {"help", "", "show this help", "", 'h'}}});
  return groups;
}

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  Arguments arguments(all_options(command), words);
  check_operands(command, arguments.operands);
  arguments.command_line = "betwixt " + command.name;
  for (const std::string& word : words) arguments.command_line += " " + shell_word(word);
  return arguments;
}

}  // namespace betwixt
