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

std::string roff(std::string_view text) {
  std::string result = "\\&";
  for (const char c : text) result += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c);
  return result;
}

std::string roff_options(const OptionGroup& group) {
  std::string text;
  for (const Option& option : group.options) {
    text += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(option.spelled()), roff(option.value),
                        roff(option.explained()));
  }
  return text;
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

std::string man_page(std::span<const Command> commands) {
  std::string text =
      ".\\\" -*- coding: UTF-8 -*-\n.TH BETWIXT 1 \"\" \"betwixt " BETWIXT_VERSION
      "\"\n"
      ".SH NAME\nbetwixt \\- find the nodes and links that hold a network together\n"
      ".SH SYNOPSIS\n[\\fBmpirun \\-n\\fR RANKS] \\fBbetwixt\\fR COMMAND [OPTION]...\n"
      ".SH DESCRIPTION\nComputes betweenness and related centralities of a graph file, on all "
      "cores "
      "or on a cluster, and "
      "writes them to an HDF5 result. Answers go to standard output; notes, progress and errors to "
      "standard error.\n.SH COMMANDS\n";
  for (const Command& command : commands) {
    text += fmt::format(".SS {} {}\n{}.\n", roff(command.name), roff(command.operands),
                        roff(command.summary));
    text +=
        roff_options(command.groups[0]) + fmt::format(".PP\nExample: {}\n", roff(command.example));
  }
  text += ".SH SHARED OPTIONS\n";
  const std::vector<OptionGroup> groups = all_options(commands[0]);
  for (std::size_t i = 1; i < groups.size(); ++i)
    text += fmt::format(".SS {}\n{}", groups[i].title, roff_options(groups[i]));
  return text +
         ".SH EXIT STATUS\n0 done; 2 bad usage or bad input; 1 any other failure; 75 stopped with "
         "a checkpoint, so run it again.\n"
         ".SH SEE ALSO\nThe manual in share/doc/betwixt.\n";
}

std::string bash_completion(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + ' ';
    cases += fmt::format("      {}) words='", command.name);
    for (const OptionGroup& group : all_options(command)) {
      for (const Option& option : group.options)
        cases += (option.name.size() == 1 ? "-" : "--") + option.name + ' ';
    }
    cases += "' ;;\n";
  }
  return fmt::format(R"(_betwixt() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  elif [[ ${{COMP_WORDS[1]}}$COMP_CWORD == study2 ]]; then
    words='plan run collect'
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _betwixt betwixt
)",
                     names, cases);
}

}  // namespace betwixt
