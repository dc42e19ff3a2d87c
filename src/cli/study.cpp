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
  Row row;
  if (!row.split(text, ',')) refuse("a quote is never closed in {}", excerpt(text));
  std::vector<std::string> items;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!row[i].empty()) items.emplace_back(row[i]);
  }
  return items;
}

}  // namespace

Study::Study(const std::string& path)
    : path_(path), folder_(beside_file(fs::path(path).stem().string() + "-results")) {
  auto settings = read_settings(path);
  try {
    for (auto& [name, value] : settings) {
      name = name.substr(name.rfind('.') + 1);
      if (name == "command") definition_ = find_definition(lower(value));
    }
    if (definition_ == nullptr)
      refuse("it needs a line such as command = kpath, with a command that computes");
    std::string seeds = "1";
    for (const auto& [name, value] : settings) {
      if (is_one_of(name, {"graph", "graphs"})) {
        for (const std::string& graph : list_items(value)) graphs_.push_back(graph);
      } else if (is_one_of(name, {"seed", "seeds"})) {
        seeds = value;
      } else if (name == "reference") {
        reference_ = value;
      } else if (name == "measure") {
        measure = value;
      } else if (is_one_of(name, {"folder", "output"})) {
        folder_ = beside_file(value);
      } else if (name != "command") {
        add_axis(name, value);
      }
    }
    add_axis("seed", seeds);
    if (graphs_.empty()) refuse("it needs a line such as graphs = network.txt");
    size_ = graphs_.size();
    for (const Axis& axis : axes_) {
      size_ *= axis.values.size();
      if (size_ > most_tasks) refuse("it has more than {} tasks", with_commas(most_tasks));
    }
    // Every value is tried once, so that a mistake shows before any job waits in a queue.
    std::uint64_t stride = 1;
    for (auto axis = axes_.rbegin(); axis != axes_.rend(); stride *= axis++->values.size()) {
      for (std::size_t i = 0; i < axis->values.size(); ++i) {
        const Arguments arguments =
            parse_arguments(computing_command(*definition_), task(i * stride).words);
        job_from(*definition_, arguments, true);
      }
    }
  } catch (const Error& error) {
    refuse("{}: {}", printable(path), error.what());
  }
}

void Study::add_axis(const std::string& name, const std::string& values) {
  std::vector<std::string> known;
  for (const OptionGroup& group : computing_command(*definition_).groups) {
    for (const Option& option : group.options) {
      if (is_one_of(option.name, {"shard", "plan", "force", "dry-run", "export"})) continue;
      known.push_back(option.name);
      if (lower(option.name) != name) continue;
      if (std::ranges::count(axes_, option.name, &Axis::name) > 0)
        refuse("{} is given twice", name);
      Axis& axis = axes_.emplace_back(
          Axis{option.name, option.value.empty(), names_a_file(option.value), {}});
      // The commas in "columns = 2,3" and in radii are part of the value. Several such values need
      // quotes.
      const auto items = list_items(values.empty() && axis.is_flag ? "true" : values);
      const bool is_one =
          ((name == "columns" && items.size() == 2) || (name == "radii" && items.size() > 1)) &&
          std::ranges::none_of(
              items, [](const std::string& item) { return item.find(',') != std::string::npos; });
      for (const std::string& item : is_one ? std::vector{values} : items) {
        if (axis.is_file || option.value == "TIME" ||
            is_one_of(name, {"columns", "sheet", "radii"})) {
          axis.values.push_back(item);
        } else {
          expand(item, axis.values);
        }
      }
      if (axis.values.empty()) refuse("{} has no value", name);
      return;
    }
  }
  refuse("{} is no option of a {} study{}", excerpt(name), definition_->name,
         suggestion(name, known));
}

std::string Study::plain_value(const Axis& axis, const std::string& value) {
  if (axis.is_flag) return "true";
  // These are names of the user's, in which 1.0 is not 1.
  if (axis.is_file || is_one_of(axis.name, {"columns", "sheet", "weight-column"})) return value;
  if (const auto count = parse_count(value)) return std::to_string(*count);
  const auto number = parse_real(value);
  return number ? fmt::to_string(*number) : lower(value);
}

std::string Study::beside_file(const std::string& path) const {
  return (fs::path(path_).parent_path() / path).lexically_normal().string();
}

Task Study::task(std::uint64_t index) const {
  Task task;
  task.values.resize(axes_.size());
  for (std::size_t i = axes_.size(); i-- > 0; index /= axes_[i].values.size()) {
    task.values[i] = axes_[i].values[index % axes_[i].values.size()];
  }
  task.graph = graphs_[index];
  task.words = {beside_file(task.graph)};
  // An output is named after its options, so that it stays the task's when the study grows.
  std::vector<std::string> identity;
  std::vector<std::string> as_written;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const std::string& name = axes_[i].name;
    if (axes_[i].is_flag && !parse_switch(name, task.values[i])) continue;
    task.words.push_back("--" + name);
    if (!axes_[i].is_flag)
      task.words.push_back(axes_[i].is_file ? beside_file(task.values[i]) : task.values[i]);
    if (is_one_of(name, {"memory", "walltime", "checkpoint-every"})) continue;
    as_written.push_back(name + "=" + task.values[i]);
    identity.push_back(name + "=" + plain_value(axes_[i], task.values[i]));
  }
  const std::string name = graph_name(task.graph);
  const auto output_for = [&](std::vector<std::string> parts) {
    std::ranges::sort(parts);
    parts.insert(parts.begin(), {definition_->name, task.graph});
    return fmt::format("{}/{}.{}.{:.12}.h5", folder_, name, definition_->name,
                       Digest().add<char>(join(parts, "\n")).hex());
  };
  task.output = output_for(identity);
  // Earlier versions went by the spelling of the values, and their work must still be found.
  if (const std::string earlier = output_for(as_written);
      earlier != task.output && !fs::exists(task.output) &&
      (fs::exists(earlier) || fs::exists(earlier + ".ckpt")))
    task.output = earlier;
  task.words.insert(task.words.end(), {"-o", task.output});
  if (reference_.empty()) return task;
  std::string reference = reference_;
  if (const std::size_t at = reference.find("{graph}"); at != std::string::npos)
    reference.replace(at, 7, name);
  task.reference = beside_file(reference);
  return task;
}

}  // namespace betwixt
