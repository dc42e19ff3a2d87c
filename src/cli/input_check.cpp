#include "cli/input_check.hpp"

#include <filesystem>

#include "cli/shared_options.hpp"
#include "io/read_graph.hpp"
#include "io/read_scores.hpp"
#include "io/text/table.hpp"
#include "io/text/unpack.hpp"
#include "measures/tables.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::string read_fingerprint(const std::string& path, const ReadOptions& options) {
  // A graph file may be larger than this host's memory, and it knows its own.
  if (is_hdf5(path)) {
    const GraphFile file(path);
    if (file.serves_as_it_is(options)) return file.facts(options).text("fingerprint");
  }
  return read_graph(path, options, Notes()).facts.text("fingerprint");
}

/// The options by which a table is read.
std::string show_reading(const ReadOptions& options) {
  const TextOptions& text = options.text;
  return fmt::format("{} {} {} {}", options.decimal, text.encoding, text.delimiter,
                     text.skip_rows.value_or(0));
}

}  // namespace

InputCheck::InputCheck(const Study& study, const Notes& notes) : notes_(notes) {
  const std::vector<std::string>& names = study.option_names();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::ranges::count(graph_options().options, names[i], &Option::name) > 0)
      reading_axes_.push_back(i);
  }
}

void InputCheck::warn_if_changed(std::uint64_t index, const Task& task) {
  const Arguments arguments = parse_arguments(computing_command(*task.definition), task.words);
  const std::string& now = fingerprint_for(arguments);
  try {
    const Job job = job_from(*task.definition, arguments, true);
    if (now.empty() && job.tables.files.empty()) return;
    const Hdf5Reader result(task.output);
    const bool same_graph = now.empty() || result.attributes("/graph").text("fingerprint") == now;
    const std::string changed = same_graph ? changed_table(job, result) : job.input;
    if (changed.empty()) return;
    notes_.warn(
        "task {} is of another {} than {} holds now; study run --task {} --force does it again",
        index, same_graph ? "table" : "graph", printable(changed), index);
  } catch (const Error& error) {
    notes_.warn("task {}: {}", index, error.what());
  }
}

void InputCheck::check_reference(const Task& task, bool hurry) {
  std::vector<std::string> key = {task.reference, task.graph};
  for (const std::size_t axis : reading_axes_) key.push_back(task.values[axis]);
  if (task.reference.empty() || !check_reference_file(task) || !checked_.insert(key).second) return;
  const Arguments arguments = parse_arguments(computing_command(*task.definition), task.words);
  const std::string& graph = arguments.operands[0];
  if (!is_plain_file(graph)) return;
  const bool is_large = std::filesystem::file_size(graph) > 16 * mebibyte;
  // One rank may have no room for a graph that a run spreads over many.
  if (is_large && hurry && (!is_hdf5(graph) || lower(arguments.text("layout")) == "partitioned"))
    return;
  const std::string& fingerprint = fingerprint_for(arguments);
  const Attributes facts = Hdf5Reader(task.reference).attributes("/graph");
  if (fingerprint.empty() || facts.text("fingerprint") == fingerprint) return;
  notes_.warn("the reference {} is of a different graph ({}) than {} as the study reads it",
              printable(task.reference), graph_in_words(facts), printable(task.graph));
}

bool InputCheck::check_reference_file(const Task& task) {
  const std::string& path = task.reference;
  const std::string measure = task.measure.substr(0, task.measure.find(':'));
  const bool edges = task.definition->name == "edge-kpath";
  const auto [known, is_new] = references_.try_emplace({path, measure, edges}, false);
  if (!is_new) return known->second;
  if (!std::filesystem::exists(path)) {
    if (missing_.insert(path).second)
      notes_.warn("the reference {} does not exist; study collect will need it", printable(path));
    return false;
  }
  try {
    if (is_hdf5(path)) return known->second = !open_result(path).measure(measure, edges).empty();
    read_score_table(open_input(path), measure, edges, false);
    return false;
  } catch (const Error& error) {
    if (error.status() != Status::refused) throw;
    refuse("the study's reference cannot be used: {}", error.what());
  }
}

const std::string& InputCheck::fingerprint_for(const Arguments& arguments) {
  const std::string& path = arguments.operands[0];
  std::vector<std::string> reading = {path};
  for (const Option& option : graph_options().options) {
    if (arguments.has(option.name))
      reading.insert(reading.end(), {option.name, arguments.text(option.name)});
  }
  const auto [known, is_new] = fingerprints_.try_emplace(reading);
  if (!is_new || !is_plain_file(path)) return known->second;
  try {
    known->second = read_fingerprint(path, read_options(arguments));
  } catch (const std::exception&) {
    notes_.warn("the results cannot be checked against their graph: {}", current_error().what());
  }
  return known->second;
}

std::string InputCheck::changed_table(const Job& job, const Hdf5Reader& result) {
  for (const auto& [field, file] : job.tables.files) {
    if (!is_plain_file(file.path)) continue;
    const Attributes facts = result.attributes("/graph");
    std::string& now = digests_[{field.name, file.path, file.choice, show_reading(job.reading),
                                 facts.text("fingerprint")}];
    if (now.empty()) {
      const Labels labels = result.read_labels();
      Parameters read{{}, read_tables({{{field, file}}, job.reading}, labels, facts, Notes())};
      settle_tables({field}, labels.size(),
                    static_cast<Node>(split_list(left_out_in(facts)).size()), read, Notes());
      now = read.values.text(field.name);
    }
    if (now != result.attributes("/parameters").text(field.name)) return file.path;
  }
  return "";
}

}  // namespace betwixt
