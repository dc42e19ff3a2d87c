#include <map>

#include "io/output_file.hpp"
#include "jobs/job.hpp"
#include "jobs/problem.hpp"
#include "support/memory.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Returns the path of shard 0. Refuses parts that are foreign, repeated or too few.
std::string check_parts(const std::vector<std::string>& paths, Attributes& run) {
  const Hdf5Reader first(paths[0]);
  first.expect({part_format}, "one shard's part");
  const Record record = Record::read(first);
  const Standing model = Standing::read(first);
  std::map<std::uint64_t, std::string> found;
  run = record.run;
  for (const char* const name : {"seconds_compute", "core_seconds", "peak_bytes"}) run.set(name, 0);
  for (const std::string& path : paths) {
    const Hdf5Reader file(path);
    file.expect({part_format}, "the part of a finished shard");
    const Standing standing = Standing::read(file);
    std::vector<std::string> different =
        differences_from(file, record, {standing.shard.index, model.shard.count});
    if (different.empty() && standing.scheme != model.scheme) {
      different.push_back(fmt::format("its units ({}) are not the same ({})",
                                      printable(standing.scheme), printable(model.scheme)));
    }
    if (!different.empty()) {
      refuse("{} is foreign, from another run than {}: {}", printable(path), printable(paths[0]),
             join(different, "; "));
    }
    const auto [entry, is_new] = found.emplace(standing.shard.index, path);
    if (!is_new)
      refuse("shard {} is repeated, in {} and {}", entry->first, printable(entry->second),
             printable(path));
    run.set("seconds_compute", run.real("seconds_compute") + standing.seconds);
    run.set("core_seconds", run.real("core_seconds") + standing.core_seconds);
    run.set("peak_bytes",
            std::max(run.count("peak_bytes"), file.attributes("/run").count("peak_bytes")));
  }
  std::vector<std::string> missing;
  for (std::uint64_t index = 0; index < model.shard.count; ++index) {
    if (!found.contains(index)) missing.push_back(std::to_string(index));
  }
  if (!missing.empty()) {
    refuse("{} of {} missing: {}", counted(missing.size(), "shard"), model.shard.count,
           join(missing, ","));
  }
  run.set("shards", model.shard.count);
  return found.at(0);
}

void run(const Arguments& arguments, const World& world, const Notes& notes) {
  RunOptions options;
  options.output = arguments.text("output");
  options.force = arguments.has("force");
  if (options.output.empty()) refuse("-o RESULT is required");
  std::string holder;
  Attributes totals;
  bool earlier = false;
  world.on_root([&] {
    for (const std::string& path : arguments.operands) check_distinct(options.output, path);
    holder = check_parts(arguments.operands, totals);
    earlier = has_earlier_output(options, result_format);
    if (earlier) accept_earlier_output(options, Record::read(Hdf5Reader(holder)), notes);
  });
  if (world.any(earlier)) return world.on_root([&] { print_top_ten(options.output); });
  world.broadcast(holder);
  world.broadcast(totals);

  const Hdf5Reader file(holder);
  Record record = Record::read(file);
  record.run = totals;
  const auto node_set = [&](const std::string& dataset) -> NodeSet {
    if (!file.has(dataset)) return std::nullopt;
    const Buffer<Node> nodes = file.read<Node>(dataset);
    return std::vector(nodes.begin(), nodes.end());
  };
  Problem problem = load_stored_problem(holder, record.graph.flag("weighted"),
                                        totals.text("layout") == "partitioned", world);
  problem.setting.notes = notes;
  const auto computation =
      std::find_if(computations().begin(), computations().end(),
                   [&](const Computation& known) { return known.name == record.command; });
  if (computation == computations().end())
    refuse("{} is from the unknown command {}", printable(holder), excerpt(record.command));
  const auto measure = computation->measure(
      problem.setting,
      {record.parameters, node_set("/sources"), node_set("/targets"), Standing::read(file).scheme});
  check_scheme(file, measure->plan);
  for (const std::string& path : arguments.operands) add_sums(problem.setting, path, measure->sums);
  write_result(problem, *measure, record, options);
  notes.note("wrote {} from {}", printable(options.output),
             counted(arguments.operands.size(), "part"));
  world.on_root([&] { print_top_ten(options.output); });
}

}  // namespace

Command merge_command() {
  return {
      .name = "merge",
      .operands = "PART... -o RESULT",
      .summary = "Make the result of a run that was split with --shard. It needs only the parts",
      .groups = {{"Options", {output_option("the result"), force_option()}}},
      .example = "betwixt merge network.betweenness.shard-*-of-8.h5 -o network.h5",
      .run_on_all = run};
}

}  // namespace betwixt
