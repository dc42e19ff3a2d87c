#include "cli/study_file.hpp"

#include "measures/catalog.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The NAME of [command NAME], and nothing for any other heading.
std::optional<std::string> command_in(std::string_view heading) {
  if (take_word(heading) != "command" || heading.empty()) return std::nullopt;
  return std::string(trim(heading));
}

const Definition* definition_named(const std::string& name) {
  if (const Definition* const definition = find_definition(name)) return definition;
  std::vector<std::string> known;
  for (const Definition& definition : definitions()) known.push_back(definition.name);
  std::string several = name;
  std::ranges::replace_if(
      several, [](char c) { return c == ',' || c == ';'; }, ' ');
  std::vector<std::string> headings;
  for (const std::string_view word : words(several)) {
    if (find_definition(word) != nullptr) headings.push_back(fmt::format("[command {}]", word));
  }
  if (headings.size() > 1) {
    refuse("each command needs a section of its own: write {} in place of this line",
           listed(headings));
  }
  refuse("{} is no command that computes{}; a study can run {}", excerpt(name),
         suggestion(name, known), join(known, ", "));
}

void take_for_command(const Setting& setting, StudyFile::Section& section) {
  if (is_one_of(setting.name, {"seed", "seeds"})) {
    section.seeds = {"seed", setting.value, setting.line};
  } else if (setting.name == "measure") {
    section.measure = setting.value;
  } else {
    section.options.push_back(setting);
  }
}

void refuse_at(const std::string& place, const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    refuse("{}: {}", printable(place), error.what());
  }
}

}  // namespace

StudyFile::StudyFile(std::string file) : path(std::move(file)) {
  const std::vector<IniSection> written = read_sections(path);
  std::optional<Setting> command;
  for (const IniSection& section : written) {
    for (const Setting& setting : section.settings) {
      if (setting.name == "command") command = setting;
    }
  }
  // Beside a `command =` line any heading is a mere title, as [command options] would be.
  const bool has_sections = std::ranges::any_of(written, [&](const IniSection& section) {
    const auto name = command_in(section.heading);
    return name && (!command || find_definition(*name) != nullptr);
  });
  Section common;
  at_line(command ? command->line : 0, [&] {
    if (command && has_sections)
      refuse("command = cannot be mixed with [command NAME] sections; give each command a section");
    if (!command && !has_sections) {
      refuse(
          "it needs a line such as command = kpath, or a section such as [command kpath] for each "
          "command");
    }
    if (command) common.definition = definition_named(lower(command->value));
  });
  for (const IniSection& section : written) {
    if (has_sections && command_in(section.heading)) {
      add_section(section, common);
      continue;
    }
    // A misspelled heading must not pass its options to other commands.
    at_line(section.line, [&] {
      if (!has_sections ||
          (sections.empty() && is_one_of(section.heading, {"", "study", "options"})))
        return;
      refuse(
          "expected [command NAME], found {}. What is common to all commands goes before the first "
          "of them",
          excerpt("[" + section.heading + "]"));
    });
    for (const Setting& setting : section.settings) take_common(setting, common);
  }
  if (!has_sections) sections.push_back(common);
}

void StudyFile::at_line(std::uint64_t line, const std::function<void()>& work) const {
  refuse_at(line == 0 ? path : fmt::format("{}, line {}", path, line), work);
}

void StudyFile::in_section(const Section& section, const std::function<void()>& work) const {
  refuse_at(section.line == 0 ? path
                              : fmt::format("{}, in [command {}] from line {}", path,
                                            section.definition->name, section.line),
            work);
}

void StudyFile::take_common(const Setting& setting, Section& common) {
  if (is_one_of(setting.name, {"graph", "graphs"})) {
    graphs.push_back(setting);
  } else if (setting.name == "reference") {
    reference = setting.value;
  } else if (is_one_of(setting.name, {"folder", "output"})) {
    folder = setting.value;
  } else if (setting.name != "command") {
    take_for_command(setting, common);
  }
}

void StudyFile::add_section(const IniSection& written, const Section& common) {
  Section& section = sections.emplace_back(common);
  section.line = written.line;
  at_line(written.line,
          [&] { section.definition = definition_named(command_in(written.heading).value_or("")); });
  std::erase_if(section.options, [&](const Setting& option) {
    return std::ranges::count(written.settings, option.name, &Setting::name) > 0;
  });
  for (const Setting& setting : written.settings) {
    at_line(setting.line, [&] {
      if (is_one_of(setting.name, {"graph", "graphs", "reference", "folder", "output"}))
        refuse("{} is for the whole study, and goes before the first command", setting.name);
    });
    take_for_command(setting, section);
  }
}

}  // namespace betwixt
