#include "cli/study.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "cli/commands/compute.hpp"
#include "cli/shared_options.hpp"
#include "io/text/table.hpp"
#include "measures/catalog.hpp"
#include "support/hash.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t most_tasks = 1'000'000;

/// FIRST..LAST, FIRST..LAST step S, or FIRST:LAST:S. Anything else is one value.
void expand(std::string_view item, std::vector<std::string>& values) {
  std::string spaced = lower(item);
  for (const std::string_view mark : {"..", "step", ":", ":"}) {
    if (const std::size_t at = spaced.find(mark); at != std::string::npos)
      spaced.replace(at, mark.size(), " ");
  }
  std::vector<double> numbers;
  for (const std::string_view word : words(spaced))
    numbers.push_back(parse_real(word).value_or(NAN));
  const bool numeric =
      std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); });
  if (!numeric || numbers.size() < 2) {
    values.emplace_back(item);
  } else if (spaced == lower(item)) {
    for (const std::string_view word : words(item)) values.emplace_back(word);
  } else {
    const double step = numbers.size() == 3 ? numbers[2] : 1;
    const double steps = std::floor((numbers[1] - numbers[0]) / step + 1e-9);
    if (numbers.size() > 3 || !(steps >= 0 && steps < most_tasks))
      refuse("the range {} is empty or too long", excerpt(item));
    for (double i = 0; i <= steps; ++i) {
      const double value = numbers[0] + i * step;
      values.push_back(fmt::format("{:.12g}", std::abs(value) < 1e-9 * std::abs(step) ? 0 : value));
    }
  }
}

std::vector<std::string> list_items(const std::string& text) {
  std::vector<std::string> items = split_list(text);
  std::erase(items, "");
  return items;
}

std::vector<Option> options_in_a_study(const Definition& definition) {
  std::vector<Option> options;
  for (const OptionGroup& group : computing_command(definition).groups) {
    std::ranges::copy_if(group.options, std::back_inserter(options), [](const Option& option) {
      return !is_one_of(option.name, {"shard", "plan", "force", "dry-run", "export"});
    });
  }
  return options;
}

std::optional<Option> option_named(const Definition& definition, const std::string& name) {
  for (const Option& option : options_in_a_study(definition)) {
    if (lower(option.name) == name) return option;
  }
  return std::nullopt;
}

[[noreturn]] void refuse_option(const Definition& definition, const std::string& name,
                                bool is_common) {
  std::vector<std::string> owners;
  for (const Definition& other : definitions()) {
    if (option_named(other, name)) owners.push_back(other.name);
  }
  if (owners.empty()) {
    refuse("{} is no option of a {} study{}", excerpt(name), definition.name,
           suggestion(name, names_of(options_in_a_study(definition))));
  }
  refuse("{} is no option of a {} study, but of {}{}", excerpt(name), definition.name,
         listed(owners), is_common ? ". A line before the first command is for all of them" : "");
}

void add_if_new(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

}  // namespace

Study::Study(const std::string& path)
    : file_(path),
      folder_(beside_file(file_.folder.value_or(fs::path(path).stem().string() + "-results"))) {
  for (const Setting& list : file_.graphs) {
    file_.at_line(list.line,
                  [&] { std::ranges::copy(list_items(list.value), std::back_inserter(graphs_)); });
  }
  if (graphs_.empty()) refuse("{}: it needs a line such as graphs = network.txt", printable(path));
  for (const StudyFile::Section& section : file_.sections) add_grid(section);
  if (std::ranges::any_of(grids_,
                          [&](const Grid& grid) { return grid.measure != grids_[0].measure; }))
    option_names_.emplace_back("measure");
  option_names_.emplace_back("seed");
  for (std::size_t i = 0; i < grids_.size(); ++i)
    file_.in_section(file_.sections[i], [&] { try_values(grids_[i]); });
}

void Study::add_grid(const StudyFile::Section& section) {
  const Definition& definition = *section.definition;
  Grid& grid = grids_.emplace_back(Grid{&definition, section.measure, graphs_.size()});
  const auto add_axis = [&](const Setting& setting) {
    file_.at_line(setting.line, [&] {
      const Axis& axis =
          grid.axes.emplace_back(axis_for(definition, setting, setting.line < section.line));
      if (std::ranges::count(grid.axes, axis.name, &Axis::name) > 1)
        refuse("{} is given twice", setting.name);
    });
    grid.size *= grid.axes.back().values.size();
    if (size_ + grid.size > most_tasks)
      refuse("{}: it has more than {} tasks", printable(file_.path), with_commas(most_tasks));
  };
  add_if_new(commands_, definition.name);
  for (const Setting& option : section.options) {
    add_axis(option);
    add_if_new(option_names_, grid.axes.back().name);
  }
  add_axis(section.seeds);
  size_ += grid.size;
}

void Study::try_values(const Grid& grid) const {
  const Definition& definition = *grid.definition;
  const Command command = computing_command(definition);
  std::uint64_t stride = 1;
  for (auto axis = grid.axes.rbegin(); axis != grid.axes.rend(); stride *= axis++->values.size()) {
    for (std::size_t i = 0; i < axis->values.size(); ++i)
      job_from(definition, parse_arguments(command, task_of(grid, i * stride).words), true);
  }
}

Study::Axis Study::axis_for(const Definition& definition, const Setting& setting, bool is_common) {
  const std::string& name = setting.name;
  const std::optional<Option> option = option_named(definition, name);
  if (!option) refuse_option(definition, name, is_common);
  Axis axis{option->name, option->value.empty(), names_a_file(option->value), {}};
  if (name == "delimiter" && setting.value.size() == 1)
    return {.name = name, .values = {setting.value}};
  // The commas in "columns = 2,3" and in radii are part of the value. Several such values need
  // quotes.
  const auto items = list_items(setting.value.empty() && axis.is_flag ? "true" : setting.value);
  const bool is_one =
      ((name == "columns" && items.size() == 2) || (name == "radii" && items.size() > 1)) &&
      std::ranges::none_of(
          items, [](const std::string& item) { return item.find(',') != std::string::npos; });
  for (const std::string& item : is_one ? std::vector{setting.value} : items) {
    if (axis.is_file || option->value == "TIME" ||
        is_one_of(name, {"columns", "sheet", "radii", "without-node"})) {
      axis.values.push_back(item);
    } else {
      expand(item, axis.values);
    }
  }
  if (axis.values.empty()) refuse("{} has no value", name);
  return axis;
}

std::string Study::plain_value(const Axis& axis, const std::string& value) {
  if (axis.is_flag) return "true";
  // These are names of the user's, in which 1.0 is not 1.
  if (axis.is_file || axis.name.ends_with("-column") ||
      is_one_of(axis.name, {"columns", "sheet", "delimiter", "without-node"}))
    return value;
  if (const auto count = parse_count(value)) return std::to_string(*count);
  const auto number = parse_real(value);
  return number ? fmt::to_string(*number) : lower(value);
}

std::string Study::beside_file(const std::string& path) const {
  return (fs::path(file_.path).parent_path() / path).lexically_normal().string();
}

Task Study::task(std::uint64_t index) const {
  auto grid = grids_.begin();
  for (; index >= grid->size; ++grid) index -= grid->size;
  return task_of(*grid, index);
}

Task Study::task_of(const Grid& grid, std::uint64_t index) const {
  std::map<std::string, std::string> values = {{"measure", grid.measure}};
  for (auto axis = grid.axes.rbegin(); axis != grid.axes.rend(); index /= axis++->values.size())
    values[axis->name] = axis->values[index % axis->values.size()];
  Task task;
  task.definition = grid.definition;
  task.measure = grid.measure;
  task.graph = graphs_[index];
  for (const std::string& name : option_names_) task.values.push_back(values[name]);
  task.words = {beside_file(task.graph)};
  // An output is named after its options, so that it stays the task's when the study grows.
  std::vector<std::string> identity;
  std::vector<std::string> as_written;
  for (const Axis& axis : grid.axes) {
    const std::string& value = values[axis.name];
    if (axis.is_flag && !parse_switch(axis.name, value)) continue;
    task.words.push_back("--" + axis.name);
    if (!axis.is_flag) task.words.push_back(axis.is_file ? beside_file(value) : value);
    if (is_one_of(axis.name, {"memory", "walltime", "checkpoint-every", "rank-timeout"})) continue;
    as_written.push_back(axis.name + "=" + value);
    identity.push_back(axis.name + "=" + plain_value(axis, value));
  }
  const std::string name = graph_name(task.graph);
  const auto output_for = [&](std::vector<std::string> parts) {
    std::ranges::sort(parts);
    parts.insert(parts.begin(), {grid.definition->name, task.graph});
    return fmt::format("{}/{}.{}.{:.12}.h5", folder_, name, grid.definition->name,
                       Digest().add<char>(join(parts, "\n")).hex());
  };
  task.output = output_for(identity);
  // Earlier versions went by the spelling of the values, and their work must still be found.
  if (const std::string earlier = output_for(as_written);
      earlier != task.output && !fs::exists(task.output) &&
      (fs::exists(earlier) || fs::exists(earlier + ".ckpt")))
    task.output = earlier;
  task.words.insert(task.words.end(), {"-o", task.output});
  if (file_.reference.empty()) return task;
  std::string reference = file_.reference;
  if (const std::size_t at = reference.find("{graph}"); at != std::string::npos)
    reference.replace(at, 7, name);
  task.reference = beside_file(reference);
  return task;
}

}  // namespace betwixt
