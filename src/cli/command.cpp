#include "cli/command.hpp"

#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <cmath>
#include <sstream>

#include "io/text/table.hpp"
#include "io/text/unpack.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace po = boost::program_options;

std::vector<std::string> flags_of(const std::vector<Option>& options) {
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const Option& option : options) names.push_back("--" + option.name);
  return names;
}

std::vector<po::option> parse(const std::vector<Option>& options,
                              const std::vector<std::string>& words) {
  po::options_description known;
  for (const Option& option : options) {
    const std::string name = option.letter != 0 ? option.name + ',' + option.letter : option.name;
    known.add_options()(name.c_str(), new po::untyped_value(option.value.empty()), "");
  }
  // An abbreviation that works today would break when a later version adds an option.
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  try {
    return po::command_line_parser(words).options(known).style(style).run().options;
  } catch (const po::unknown_option& error) {
    std::string typed = error.get_option_name();
    for (const std::string& word : words) {
      if (word.starts_with(typed)) typed = word.substr(0, word.find('='));
    }
    refuse("unknown option {}{}; --help lists the options", printable(typed),
           typed.size() > 2 ? suggestion(typed, flags_of(options)) : "");
  } catch (const po::error& error) {
    refuse("{}", printable(error.what()));
  }
}

std::string unquoted(std::string_view value) {
  const bool quoted =
      value.size() > 1 && value.starts_with('"') && value.find('"', 1) == value.size() - 1;
  return std::string(quoted ? value.substr(1, value.size() - 2) : value);
}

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
  wanted.erase(std::ranges::find_if(wanted, [](std::string_view word) { return word[0] == '-'; }),
               wanted.end());
  const auto required = static_cast<std::size_t>(
      std::ranges::count_if(wanted, [](std::string_view word) { return word[0] != '['; }));
  const std::string usage = fmt::format("usage: betwixt {} {}", command.name, command.operands);
  if (given.size() < required) refuse("{} is missing; {}", wanted[given.size()], usage);
  if (given.size() > wanted.size() && (wanted.empty() || !wanted.back().ends_with("..."))) {
    refuse("{} is one argument too many; {}", excerpt(given[wanted.size()]), usage);
  }
}

}  // namespace

std::vector<IniSection> read_sections(const std::string& path) {
  const auto as_name = [](std::string_view written) {
    std::string name = lower(trim(written));
    std::replace(name.begin(), name.end(), '_', '-');
    return name;
  };
  TextStream text(open_input(path));
  std::vector<IniSection> sections(1);
  // Line by line, so that an error can name its line.
  while (const auto line = text.line()) {
    const std::string content(trim(line->substr(0, line->find('#'))));
    if (content.starts_with(';')) continue;
    if (content.starts_with('[') && content.ends_with(']')) {
      sections.push_back({as_name(content.substr(1, content.size() - 2)), text.line_number});
      continue;
    }
    std::istringstream stream(content);
    try {
      for (const po::option& entry :
           po::parse_config_file(stream, po::options_description(), true).options) {
        const std::string name = as_name(entry.string_key);
        sections.back().settings.push_back({name.substr(name.rfind('.') + 1),
                                            unquoted(trim(entry.value.at(0))), text.line_number});
      }
    } catch (const po::error&) {
      text.reject("expected name = value, found {}", excerpt(content));
    }
  }
  return sections;
}

bool parse_switch(const std::string& name, const std::string& value) {
  if (is_one_of(lower(value), {"", "true", "yes", "on", "1"})) return true;
  if (is_one_of(lower(value), {"false", "no", "off", "0"})) return false;
  refuse("{} must be true or false, not {}", name, excerpt(value));
}

Arguments::Arguments(const std::vector<OptionGroup>& groups,
                     const std::vector<std::string>& words) {
  for (const OptionGroup& group : groups)
    options_.insert(options_.end(), group.options.begin(), group.options.end());
  for (const po::option& found : parse(options_, words)) {
    const std::string value = found.value.empty() ? "" : found.value[0];
    if (found.position_key >= 0) {
      operands.push_back(value);
      continue;
    }
    const std::string& name = found.string_key;
    if (!option(name).value.empty() && (value.empty() || value.starts_with("--"))) {
      refuse("--{} needs a value: --{} {}", name, name, option(name).value);
    }
    if (option(name).repeats) {
      append(name, value);
    } else if (given_.emplace(name, value).first->second != value) {
      refuse("--{} is given twice", name);
    }
  }
  if (has("config")) read_config(text("config"));
}

void Arguments::read_config(const std::string& path) {
  const std::map<std::string, std::string> on_command_line = given_;
  std::vector<Setting> settings;
  for (const IniSection& section : read_sections(path))
    settings.insert(settings.end(), section.settings.begin(), section.settings.end());
  for (const Setting& setting : settings) {
    const std::string& name = setting.name;
    const auto known = std::find_if(options_.begin(), options_.end(), [&](const Option& candidate) {
      return candidate.name == name || lower({&candidate.letter, 1}) == name;
    });
    if (known == options_.end()) {
      refuse("{}: unknown option {}{}", printable(path), excerpt(name),
             suggestion("--" + name, flags_of(options_)));
    }
    if (known->repeats && !on_command_line.contains(known->name))
      append(known->name, setting.value);
    if (!known->value.empty() || parse_switch(name, setting.value))
      given_.emplace(known->name, setting.value);
  }
}

void Arguments::append(const std::string& name, const std::string& value) {
  std::string& list = given_[name];
  list += (list.empty() ? "" : ",") + in_quotes(value);
}

bool Arguments::has_tables() const {
  return std::ranges::any_of(options_, [&](const Option& candidate) {
    return candidate.value.starts_with("FILE[") && has(candidate.name);
  });
}

const Option& Arguments::option(const std::string& name) const {
  for (const Option& candidate : options_) {
    if (candidate.name == name) return candidate;
  }
  fail("the command has no option --{}", name);
}

void Arguments::reject(const std::string& name, const std::string& wanted) const {
  const Option& faulty = option(name);
  const std::string spelled = faulty.letter != 0 ? std::string{'-', faulty.letter} : "--" + name;
  if (text(name).empty()) refuse("{} {} is required; it must be {}", spelled, faulty.value, wanted);
  refuse("{} must be {}, not {}", spelled, wanted, excerpt(text(name)));
}

std::string Arguments::text(const std::string& name) const {
  return has(name) ? given_.at(name) : option(name).fallback;
}

std::string Arguments::choice(const std::string& name,
                              const std::vector<std::string>& choices) const {
  std::string value = lower(text(name));
  if (std::find(choices.begin(), choices.end(), value) != choices.end()) return value;
  refuse("--{} must be one of {}, not {}{}", name, join(choices, ", "), excerpt(text(name)),
         suggestion(value, choices));
}

std::uint64_t Arguments::count(const std::string& name, std::uint64_t least,
                               std::uint64_t most) const {
  const auto value = parse_whole_number(text(name));
  if (!value || *value < least || *value > most) reject(name, whole_numbers_in_words(least, most));
  return *value;
}

double Arguments::real(const std::string& name, Range range) const {
  const double value = parse_real(text(name)).value_or(NAN);
  if (!contains(range, value)) reject(name, in_words(range));
  return value;
}

double Arguments::seconds(const std::string& name) const {
  const auto value = parse_time(text(name));
  if (!value) reject(name, "a time above zero, such as 90s, 15m, 2h or 1-12:00:00");
  return *value;
}

std::uint64_t Arguments::bytes(const std::string& name) const {
  const auto value = parse_size(text(name));
  if (!value) reject(name, "a size such as 400M or 2G");
  return *value;
}

void Arguments::exclude(const std::string& one, const std::string& other) const {
  if (has(one) && has(other)) refuse("--{} and --{} cannot be used together", one, other);
}

void Arguments::forbid(const std::vector<std::string>& names, const std::string& what) const {
  for (const std::string& name : names) {
    if (has(name)) refuse("--{} does not belong to {}", name, what);
  }
}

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
