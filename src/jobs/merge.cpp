#include "jobs/merge.hpp"

#include <map>

#include "io/file_names.hpp"
#include "jobs/output.hpp"
#include "jobs/released/plan.hpp"
#include "jobs/saved_plan.hpp"
#include "jobs/saved_sums.hpp"
#include "jobs/table_files.hpp"
#include "measures/catalog.hpp"
#include "measures/run_loop.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

struct Part {
  std::string path;
  RunState run_state;
  std::string layout;
};

/// Refuses a part whose sums mean something else than those of the `holder` of the plan.
void check_plans(const std::map<std::uint64_t, Part>& parts, const Part& holder) {
  for (const auto& [index, part] : parts) {
    if (part.run_state.scheme == holder.run_state.scheme) continue;
    refuse(
        "{} is foreign: its units ({}) are not those of {} ({}). Run shard {}/{} again with "
        "{}--plan "
        "{} --force",
        printable(part.path), printable(part.run_state.scheme), printable(holder.path),
        printable(holder.run_state.scheme), index, part.run_state.shard.count,
        part.layout == holder.layout ? "" : "--layout " + printable(holder.layout) + " ",
        printable(holder.path));
  }
}

/// Returns the path of shard 0. Refuses parts that are foreign, repeated or too few.
std::string check_parts(const std::vector<std::string>& paths, Attributes& run) {
  const Hdf5Reader first(paths[0]);
  first.expect({part_format}, "one shard's part");
  const Record record = read_record(first);
  const RunState model = RunState::read(first);
  std::map<std::uint64_t, Part> found;
  run = record.run;
  // Parts of version 1 had one thread and one team, and did not name their strategy.
  run.set("threads", 1);
  if (!run.has("team"))
    run.set("team", run.text("layout") == "partitioned" ? run.count("ranks") : 1);
  run.set("strategy", "not recorded");
  for (const char* const name :
       {"seconds_compute", "seconds_prepare", "core_seconds", "peak_bytes"})
    run.set(name, 0);
  // A run adds to its strategy when it changes method, so the longest says the most.
  std::string strategy;
  for (const std::string& path : paths) {
    const Hdf5Reader file(path);
    file.expect({part_format}, "the part of a finished shard");
    const RunState run_state = RunState::read(file);
    const std::vector<std::string> different =
        differences_from(file, record, {run_state.shard.index, model.shard.count});
    if (!different.empty()) {
      refuse("{} is foreign, from another run than {}: {}", printable(path), printable(paths[0]),
             join(different, "; "));
    }
    const auto [entry, is_new] = found.emplace(
        run_state.shard.index, Part{path, run_state, file.attributes("/run").text("layout")});
    if (!is_new)
      refuse("shard {} is repeated, in {} and {}", entry->first, printable(entry->second.path),
             printable(path));
    run.set("seconds_compute", run.real("seconds_compute") + run_state.seconds);
    run.set("seconds_prepare", run.real("seconds_prepare") + run_state.seconds_prepare);
    run.set("core_seconds", run.real("core_seconds") + run_state.core_seconds);
    const Attributes own = file.attributes("/run");
    for (const char* const name : {"peak_bytes", "threads"}) {
      if (own.has(name)) run.set(name, std::max(run.count(name), own.count(name)));
    }
    if (own.has("strategy") && own.text("strategy").size() >= strategy.size())
      strategy = own.text("strategy");
  }
  if (!strategy.empty()) run.set("strategy", strategy);
  std::vector<std::string> missing;
  for (std::uint64_t index = 0; index < model.shard.count; ++index) {
    if (!found.contains(index)) missing.push_back(std::to_string(index));
  }
  if (!missing.empty()) {
    refuse("{} of {} missing: {}", counted(missing.size(), "shard"), model.shard.count,
           join(missing, ","));
  }
  check_plans(found, found.at(0));
  run.set("shards", model.shard.count);
  return found.at(0).path;
}

}  // namespace

void merge_parts(const std::vector<std::string>& paths, RunOptions options,
                 const Communicator& world, const Notes& notes) {
  std::string holder;
  Attributes totals;
  bool earlier = false;
  world.on_root([&] {
    holder = check_parts(paths, totals);
    repeat_warnings(read_warnings(Hdf5Reader(holder)), holder, notes);
    warn_of_ending(options.output, "a result", notes);
    earlier = has_earlier_output(options, result_format);
    if (earlier) accept_earlier_output(options, read_record(Hdf5Reader(holder)), notes);
  });
  if (world.any(earlier)) return;
  world.broadcast(holder);
  world.broadcast(totals);
  options.partitioned = totals.text("layout") == "partitioned";
  Record record;
  const Context context = context_for(options, world, keeping_warnings(notes, record.warnings));

  std::optional<Hdf5Reader> opened;
  world.together([&] { opened.emplace(holder); });
  const Hdf5Reader& file = opened.value();
  std::string identity;
  world.together([&] {
    record = read_record(file);
    identity = record.command + record.graph.text("fingerprint") + RunState::read(file).scheme;
    for (const auto& [name, value] : record.parameters) identity += name + "=" + show(value) + "\n";
  });
  world.require_same_copy(holder, identity);
  record.run = totals;
  const Definition* const definition = find_definition(record.command);
  if (definition == nullptr)
    refuse("{} is from the unknown command {}", printable(holder), excerpt(record.command));
  Problem problem =
      load_stored_problem(holder, record.graph.flag("weighted") && !released::lacks_lengths(file),
                          teams_for(options, world), world);
  Parameters parameters{record.parameters};
  world.on_root([&] { load_tables(file, definition->fields, parameters); });
  Computation computation(*definition, std::move(parameters), problem.held, context);
  Measure& measure = computation.follow(
      plan_behind(holder, holder, problem.held, computation.work(), context).plan);
  for (const std::string& path : paths) add_sums(world, problem.held, path, measure.sums);
  write_result(problem, measure, record, options, context);
  notes.note("wrote {} from {}", printable(options.output), counted(paths.size(), "part"));
}

}  // namespace betwixt
