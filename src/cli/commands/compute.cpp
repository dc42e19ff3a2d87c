#include "cli/commands/compute.hpp"

#include <filesystem>

#include "cli/shared_options.hpp"
#include "io/export/export.hpp"
#include "io/text/bytes.hpp"
#include "jobs/merge.hpp"
#include "report/top.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// --export: what `export` would write, once a command has its result.
class SideExport {
 public:
  /// Refuses, before the work, an export that could not be written after it. `graph` is the
  /// command's input, if that is a graph.
  SideExport(const Arguments& arguments, std::string result, const std::string& graph = "")
      : result_(std::move(result)) {
    namespace fs = std::filesystem;
    const std::string path = arguments.text("export");
    if (path.empty()) return;
    options_ = {path, choose_export_format(path), arguments.has("force")};
    if (is_graph(options_.format) && !graph.empty() &&
        (graph == "-" || (fs::exists(graph) && !is_plain_file(graph))))
      refuse("--export {} needs the graph in a file, since it reads it again", printable(path));
    for (const std::string& other : Checkpoints::files_of(result_)) {
      if (fs::weakly_canonical(fs::absolute(other)) == fs::weakly_canonical(fs::absolute(path)))
        refuse("--export {} is where the result goes; choose another name", printable(path));
    }
    if (path == "-" || (fs::exists(path) && !fs::is_directory(path) && !is_plain_file(path)))
      return;
    if (is_plain_file(path) && !options_.replace) {
      is_done_ = fs::exists(result_);
      if (is_done_) return;
      // Here --force would also discard any work that is done.
      refuse("{} exists; choose another name for --export, or remove it", printable(path));
    }
    check_output(path, true);
    may_set_aside_ = options_.replace || fs::exists(result_ + ".ckpt");
  }

  [[nodiscard]] bool takes_standard_output() const { return options_.output == "-"; }

  /// Does nothing without the option.
  void write(const Notes& notes) const {
    if (options_.output.empty()) return;
    // The command has just given the result's own warnings.
    ExportOptions options = options_;
    options.repeats_warnings = false;
    if (is_done_) return accept_earlier(options, notes);
    try {
      export_results({result_}, options, notes);
    } catch (const Error& error) {
      throw Error(error.status(),
                  fmt::format("{}. The result is whole, in {}, and betwixt export takes it",
                              error.what(), printable(result_)));
    }
    std::error_code absent;
    if (may_set_aside_) std::filesystem::remove(options_.output + ".replaced", absent);
    if (!takes_standard_output()) notes.note("wrote {}", printable(options_.output));
  }

 private:
  /// Refuses a file that is not what the options would write.
  void accept_earlier(ExportOptions options, const Notes& notes) const {
    const PendingFile scratch(options_.output);
    options.output = scratch.temporary();
    export_results({result_}, options, Notes());
    if (!have_same_text(options.output, options_.output)) {
      refuse(
          "{} exists and is not the export of {}; choose another name for --export, or remove it",
          printable(options_.output), printable(result_));
    }
    notes.note("{} exists, and is left as it is", printable(options_.output));
  }

  std::string result_;
  ExportOptions options_;
  bool is_done_ = false;        ///< an earlier run of the command may have written it
  bool may_set_aside_ = false;  ///< a checkpoint of this run may move an old export out of the way
};

std::string flag_of(const Field& field) {
  std::string name = field.name;
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

std::string example_of(const std::string& command) {
  const std::map<std::string, std::string> options = {{"betweenness", " --edges -o network.h5"},
                                                      {"estimate", " --accuracy 0.98"},
                                                      {"kcentrality", " -k 3"},
                                                      {"shells", " -L 5 --edges"},
                                                      {"sample", " --method linear --pivots 2000"},
                                                      {"kpath", " --alpha 0.1"},
                                                      {"attack", " --removals 100"},
                                                      {"communities", " --export communities.csv"},
                                                      {"edge-kpath", " --repeats 10"}};
  return fmt::format("betwixt {} network.txt.gz{}", command,
                     options.contains(command) ? options.at(command) : "");
}

std::string memory_in_words(const MemoryPrediction& memory) {
  std::string each = show_size(memory.host / memory.ranks_on_host) + " for each rank";
  if (memory.ranks_on_host == 1) return each;
  return fmt::format("{}, {} on a host of {}", each, show_size(memory.host), memory.ranks_on_host);
}

std::string fitting_workers_in_words(const MemoryPrediction& memory) {
  const std::uint64_t fitting = memory.workers_that_fit(memory.worker);
  const std::uint64_t most = memory.workers_that_fit(memory.least_worker);
  return fmt::format(
      "{} in {}{}", counted(fitting, "rank"), show_size(memory.host_limit),
      most > fitting ? fmt::format(", or {} with less for each", with_commas(most)) : "");
}

void print_prediction(const Prediction& prediction) {
  const MemoryPrediction& memory = prediction.memory;
  TextTable table{
      {},
      {{"strategy", prediction.strategy},
       {"units to do", with_commas(prediction.units)},
       {"predicted time", fmt::format("{} on {}", show_time(prediction.seconds),
                                      cores_in_words(prediction.ranks, prediction.threads))},
       {"predicted core-hours", fmt::format("{:.3g}", prediction.core_seconds / 3600)},
       {"predicted memory", memory_in_words(memory)},
       {"likely time",
        show_time(prediction.least_seconds) + " to " + show_time(prediction.most_seconds)},
       {"pieces to do", with_commas(prediction.pieces)},
       {"memory shared on a host", show_size(memory.shared)},
       {"memory to prepare, once", show_size(memory.root)},
       {"memory for each worker", show_size(memory.worker)},
       {"workers that fit a host", fitting_workers_in_words(memory)}},
      {0, 1}};
  if (!prediction.ranking.empty()) table.rows.push_back({"methods by cost", prediction.ranking});
  print(table.plain());
}

void mention_estimate(const Job& job, const Prediction& prediction, const Notes& notes) {
  const bool all_pairs = std::ranges::none_of(
      std::array{"sources", "targets", "trips", "cutoff", "decay"}, [&](const char* name) {
        return job.given.tables.contains(name) || job.given.values.has(name);
      });
  if (job.definition->name != "betweenness" || !all_pairs || prediction.core_seconds < 60) return;
  notes.note(
      "if that is too long, betwixt estimate finds about 95% of the top nodes from a sample, with "
      "standard errors. It computes the exact scores where they cost no more");
}

void print_top_ten(const std::string& path) {
  const Result result = open_result(path);
  print(top_in_words(result, main_measure(result), result.only_edges(), 10));
}

void run_merge(const Arguments& arguments, const Launch& launch, const Terminal& terminal) {
  const RunOptions options{.output = arguments.text("output"), .force = arguments.has("force")};
  if (options.output.empty()) refuse("-o RESULT is required");
  std::optional<SideExport> side_export;
  launch.world().on_root([&] { side_export.emplace(arguments, options.output); });
  merge_parts(arguments.operands, options, launch.world(), terminal.notes());
  launch.world().on_root([&] {
    side_export->write(terminal.notes());
    if (!side_export->takes_standard_output()) print_top_ten(options.output);
  });
}

}  // namespace

Command computing_command(const Definition& definition) {
  std::string operands = "GRAPH";
  std::vector<Option> options;
  for (const TypedField& field : definition.fields) {
    const std::string flag = flag_of(field);
    // Every command takes a seed, among the flags for running.
    if (flag == "seed") continue;
    // The options of one letter are the ones that are required.
    const char letter = flag.size() == 1 ? flag[0] : '\0';
    if (letter != 0) operands += fmt::format(" -{} {}", letter, field.symbol);
    if (flag == "radii" && operands.ends_with("-L L"))
      operands += fmt::format("|--radii {}", field.symbol);
    options.push_back({flag, field.symbol, field.help, field.default_value, letter});
  }
  return {.name = definition.name,
          .operands = operands,
          .summary = definition.summary,
          .groups = {{"Options", options}, graph_options(), run_flags()},
          .example = example_of(definition.name),
          .run_on_all = [&definition](const Arguments& arguments, const Launch& launch,
                                      const Terminal& terminal) {
            run_computing_command(definition, arguments, launch, terminal, true);
          }};
}

Job job_from(const Definition& definition, const Arguments& arguments, bool by_launcher) {
  Job job{.definition = &definition,
          .seed = arguments.count("seed", 0),
          .input = arguments.operands[0],
          .reading = read_options(arguments),
          .options = run_options(arguments, definition.name, by_launcher),
          .command_line = arguments.command_line};
  job.options.keeps_graph_whole = definition.keeps_graph_whole;
  job.tables.reading = job.reading;
  static_cast<void>(arguments.bytes("piece-size"));
  for (const TypedField& field : definition.fields) {
    const std::string flag = flag_of(field);
    if (!arguments.has(flag)) continue;
    if (field.is_table()) {
      job.tables.add(field, arguments.text(flag));
      job.given.tables[field.name] = field.empty_table();
    } else {
      job.given.values.set(field.name, field.type == TypedField::Type::flag
                                           ? Value(true)
                                           : parse_value(field, arguments.text(flag)));
    }
  }
  definition.check(job.given, {job.reading.weighted, job.options.partitioned});
  return job;
}

void run_computing_command(const Definition& definition, const Arguments& arguments,
                           const Launch& launch, const Terminal& terminal, bool show_top) {
  Job job = job_from(definition, arguments, launch.by_launcher());
  job.options.by_srun = launch.by_srun();
  const Communicator world = launch.world();
  launch.set_piece_size(arguments.bytes("piece-size"));
  std::optional<SideExport> side_export;
  world.on_root([&] { side_export.emplace(arguments, job.options.output, job.input); });
  const std::optional<Prediction> prediction = run_job(job, world, terminal);
  world.on_root([&] {
    if (prediction) {
      print_prediction(*prediction);
      return mention_estimate(job, *prediction, terminal.notes());
    }
    side_export->write(terminal.notes());
    if (show_top && !side_export->takes_standard_output() && !job.options.sharded &&
        !job.options.plan_only)
      print_top_ten(job.options.output);
  });
}

Command merge_command() {
  return {
      .name = "merge",
      .operands = "PART... -o RESULT",
      .summary = "Make the result of a run that was split with --shard. It needs only the parts",
      .groups = {{"Options", {output_option("the result"), export_option(), force_option()}}},
      .example = "betwixt merge network.betweenness.shard-*-of-8.h5 -o network.h5",
      .run_on_all = run_merge};
}

}  // namespace betwixt
