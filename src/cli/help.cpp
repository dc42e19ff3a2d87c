#include "cli/help.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

/// `left`, and `text` in a column of its own that starts at `indent`.
std::string entry(const std::string& left, const std::string& text, std::size_t indent) {
  constexpr std::size_t line_width = 96;
  std::string result;
  std::string line = left;
  for (const std::string_view word : words(text)) {
    if (line.size() > indent && line.size() + word.size() >= line_width)
      result += std::exchange(line, "") + '\n';
    line.resize(std::max(line.empty() ? 0 : line.size() + 1, indent), ' ');
    line += word;
  }
  return result + line + '\n';
}

}  // namespace

std::string overview(std::span<const Command> commands) {
  std::string text =
      "betwixt finds the nodes and links that hold a network together.\n\n"
      "Usage: [mpirun -n RANKS] betwixt COMMAND [OPTION]...\n\nCommands:\n";
  for (const Command& command : commands) {
    text += entry("  " + command.name, command.summary.substr(0, command.summary.find(". ")), 15);
  }
  return text + "\nbetwixt COMMAND --help shows a command's options, defaults and an example.\n";
}

std::string help(const Command& command) {
  std::string text = fmt::format("Usage: betwixt {} {} [OPTION]...\n\n{}", command.name,
                                 command.operands, entry("", command.summary + ".", 0));
  for (const OptionGroup& group : all_options(command)) {
    text += fmt::format("\n{}:\n", group.title);
    for (const Option& option : group.options) {
      text += entry(fmt::format("  {} {}", option.spelled(), option.value), option.explained(), 28);
    }
  }
  return text + fmt::format("\nExample:\n  {}\n", command.example);
}

}  // namespace betwixt
