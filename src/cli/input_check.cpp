#include "cli/input_check.hpp"

#include "cli/shared_options.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/read_graph.hpp"
#include "io/text/bytes.hpp"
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

}  // namespace

void InputCheck::warn_if_changed(std::uint64_t index, const Task& task) {
  const Arguments arguments = parse_arguments(command_named(definition_.name), task.words);
  const std::string& now = fingerprint_for(arguments);
  try {
    const Job job = job_from(definition_, arguments, true);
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
    std::string& now = digests_[{field.name, file.path, file.choice, job.tables.decimal,
                                 facts.text("fingerprint")}];
    if (now.empty()) {
      const Labels labels = result.read_labels();
      Parameters read{{},
                      read_tables({{{field, file}}, job.tables.decimal}, labels, facts, Notes())};
      settle_tables({field}, labels.size(), read, Notes());
      now = read.values.text(field.name);
    }
    if (now != result.attributes("/parameters").text(field.name)) return file.path;
  }
  return "";
}

}  // namespace betwixt
