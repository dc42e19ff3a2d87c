#include "cli/commands/analyses.hpp"

#include "analysis/backbone.hpp"
#include "analysis/compare.hpp"
#include "analysis/scaling.hpp"
#include "cli/json.hpp"
#include "cli/shared_options.hpp"
#include "io/export/export.hpp"
#include "io/file_names.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"
#include "io/read_graph.hpp"
#include "io/read_scores.hpp"
#include "jobs/run_options.hpp"
#include "measures/estimate/in_full.hpp"
#include "report/comparison_section.hpp"
#include "report/text_table.hpp"
#include "report/whole_report.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// --graph, --no-check and --threads.
OptionGroup shell_check_options() {
  return {"Checking shells against an estimate on their graph",
          {{"graph", "FILE", "the graph, if it has moved"},
           {"no-check", "", "skip the check, which takes as long as betwixt estimate does"},
           {"threads", "N", "workers for it (default: all the cores that it may use)"}}};
}

/// The check of a result of `shells` against an estimate on its graph, for `scaling` and `report`.
/// A graph that is gone or has changed gets a note and gives nothing, unless --graph names it.
std::optional<FullEstimate> estimate_behind(const Result& shells, const Arguments& arguments,
                                            const Notes& notes) {
  if (arguments.has("no-check")) return std::nullopt;
  const RunOptions options{.threads = threads_from(arguments, false)};
  try {
    const Graph graph =
        read_graph_behind(shells.record.graph, arguments.text("graph"), Notes()).network.graph;
    notes.note("checking {} against an estimate on its graph; --no-check skips this",
               shells.name());
    Context context = context_for(options, Communicator(), Notes());
    context.memory.advice = "Run this where there is more, or use --no-check";
    const Stopwatch watch;
    double next_note = 3;
    return estimate_in_full(graph, context, [&](double fraction) {
      if (watch.seconds() < next_note || fraction == 1) return true;
      next_note *= 2;
      notes.note("the check is about {:.0f}% done, after {}", 100 * fraction,
                 show_time(watch.seconds()));
      return true;
    });
  } catch (const Error& error) {
    if (error.status() != Status::refused || arguments.has("graph")) throw;
    notes.note("{} is not checked against its graph: {}", shells.name(), error.what());
    return std::nullopt;
  }
}

void run_compare(const Arguments& arguments, const Notes& notes) {
  const std::vector<std::string>& paths = arguments.operands;
  const bool edges = arguments.has("edges") ||
                     std::any_of(paths.begin(), paths.end(), [](const std::string& path) {
                       return is_hdf5(path) && open_result(path).only_edges();
                     });
  const ColumnChoice choice = ColumnChoice::parse(arguments.text("measure"), edges);
  std::vector<Scored> files;
  files.reserve(paths.size());
  for (const std::string& path : paths)
    files.push_back(choice.read(path, notes, files.empty() ? nullptr : files.data()));
  const std::vector<Attributes> comparisons = compare_all(files, arguments.has("pairwise"), notes);
  if (arguments.has("json")) return print_json({.tables = {{"comparisons", comparisons}}});
  print(comparison_table(comparisons).plain());
}

void run_scaling(const Arguments& arguments, const Notes& notes) {
  const Result result = open_result(arguments.operands[0]);
  if (arguments.has("output")) {
    check_distinct(arguments.text("output"), result.record.graph.text("source"));
    check_distinct(arguments.text("output"), arguments.text("graph"));
    check_output(arguments.text("output"), arguments.has("force"));
    warn_of_ending(arguments.text("output"), "a result", notes);
  }
  result.repeat_warnings(notes);
  const Scaling scaling =
      analyze_scaling(result, [&] { return estimate_behind(result, arguments, notes); });
  if (arguments.has("output")) {
    Result prediction = scaling.as_result(result);
    prediction.record.command_line = arguments.command_line;
    write_result_file(arguments.text("output"), arguments.has("force"), prediction);
    notes.note("wrote the predicted betweenness, {}, to {}",
               scaling.summary.flag("checked") ? "from the check" : "an extrapolation",
               printable(arguments.text("output")));
  }
  if (arguments.has("json"))
    return print_json({.values = scaling.summary, .tables = {{"shells", scaling.shells}}});
  print(fmt::format("{}\n{}\n{}\n", scaling_table(scaling).plain(), scaling.verdict,
                    scaling.prediction_in_words()));
}

void print_tables(const Attributes& summary, const std::vector<Attributes>& curves) {
  TextTable table{{"nodes removed", "largest component: top nodes first", "at random"}, {}, {}};
  for (const Attributes& row : curves) {
    const auto percent = [&](const char* name) {
      return fmt::format("{:.1f}%", 100 * row.real(name));
    };
    table.rows.push_back(
        {percent("fraction"), percent("largest_after_attack"), percent("largest_after_random")});
  }
  print(fmt::format("{}\n\n{}", backbone_in_words(summary, printable(summary.text("measure"))),
                    table.plain()));
}

/// What a backbone's file is to become: itself, and perhaps a table or a graph for other tools.
struct BackboneOutputs {
  std::string file;
  ExportOptions exported;

  BackboneOutputs(const Arguments& arguments, const Result& result, const Notes& notes)
      : file(arguments.text("output")),
        exported{.output = arguments.text("export"),
                 .replace = arguments.has("force"),
                 .graph = arguments.text("graph"),
                 .repeats_warnings = false} {
    if (export_format_of(file) && exported.output.empty()) std::swap(file, exported.output);
    if (!file.empty() && file == exported.output) refuse("-o and --export name the same file");
    exported.format = choose_export_format(exported.output);
    for (const std::string& path : {file, exported.output}) {
      if (path.empty()) continue;
      check_is_no_source(result, path);
      check_output(path, exported.replace);
    }
    warn_of_ending(file, "a backbone's file", notes);
  }
};

void run_backbone(const Arguments& arguments, const Notes& notes) {
  const Result result = open_result(arguments.operands[0]);
  const std::string measure = backbone_measure(result, arguments.text("measure"));
  const std::uint64_t seed = arguments.count("seed", 0);
  const auto share = arguments.has("share")
                         ? std::optional(arguments.real("share", {0, 1, false, true}))
                         : std::nullopt;
  const BackboneOutputs outputs(arguments, result, notes);
  result.repeat_warnings(notes);
  const Network network =
      read_graph_behind(result.record.graph, arguments.text("graph"), notes).network;
  const auto [found, backbone] = backbone_of(result, measure, network, seed, share, notes);
  if (!outputs.file.empty()) {
    write_result_file(outputs.file, arguments.has("force"), found);
    notes.note("wrote the backbone to {}", printable(outputs.file));
  }
  if (!outputs.exported.output.empty()) {
    const PendingFile scratch(outputs.exported.output + ".h5");
    if (outputs.file.empty()) write_result_file(scratch.temporary(), true, found);
    export_results({outputs.file.empty() ? scratch.temporary() : outputs.file}, outputs.exported,
                   notes);
    notes.note("wrote the backbone to {}", printable(outputs.exported.output));
  }
  const auto curves =
      backbone.curves_at(std::array{0.0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75});
  const Attributes& summary = found.findings();
  if (arguments.has("json")) return print_json({.values = summary, .tables = {{"curves", curves}}});
  print_tables(summary, curves);
}

void run_report(const Arguments& arguments, const Notes& notes) {
  arguments.exclude("coordinates", "no-pictures");
  const ReportOptions options{.output = arguments.text("output"),
                              .replace = arguments.has("force"),
                              .pictures = !arguments.has("no-pictures"),
                              .figures = arguments.text("figures"),
                              .graph = arguments.text("graph"),
                              .coordinates = arguments.text("coordinates")};
  write_report(
      arguments.operands, options,
      [&](const Result& shells) { return estimate_behind(shells, arguments, notes); }, notes);
  notes.note("wrote {}", printable(options.output));
}

}  // namespace

Command compare_command() {
  return {"compare",
          "REFERENCE OTHER...",
          "Measure how well results agree. Each file is a result, or a CSV of labels and scores "
          "from another tool",
          {{"Options",
            {{"measure", "NAME[:NAME]",
              "the measure, or the reference's and the others' (default: the reference's first, "
              "or each file's own first)"},
             {"edges", "", "compare edges"},
             {"pairwise", "", "compare every file with every other"},
             json_option()}}},
          "betwixt compare exact.h5 sampled.h5 walks.h5",
          run_compare};
}

Command scaling_command() {
  return {"scaling",
          "RESULT",
          "Tell whether the L of a shells result is large enough. It shows how the shells grow, "
          "says how much of the true top they find, and predicts the full betweenness",
          {{"Options",
            {output_option("write the predicted betweenness as a result"), json_option(),
             force_option()}},
           shell_check_options()},
          "betwixt scaling network.shells.h5",
          run_scaling};
}

Command backbone_command() {
  return {"backbone",
          "RESULT",
          "Find the cluster of top nodes that first holds the network together. It also shows how "
          "the network falls apart as top nodes are removed",
          {{"Options",
            {output_option("write the backbone as a graph file, with its scores and the curves; or "
                           "as export does, if the name ends so"),
             export_option(),
             {"share", "F",
              "take this share of the largest component's top nodes, as where nothing percolates"},
             {"measure", "NAME", "the scores to rank by (default: the result's first)"},
             {"graph", "FILE", "the result's graph, if it has moved"},
             {"seed", "N", "for the random removal", "1"},
             json_option(),
             force_option()}}},
          "betwixt backbone network.shells.h5 -o backbone.h5",
          run_backbone};
}

Command report_command() {
  return {
      "report",
      "FILE... -o FILE.html",
      "Make one offline HTML page of findings, pictures of the network, tables and plots. It takes "
      "results, backbone files and "
      "collected studies",
      {{"Options",
        {{"output", "FILE", "the page", "report.html", 'o'},
         {"figures", "DIR",
          "also save each figure as SVG, and a plot with its data and its gnuplot script"},
         {"coordinates", "FILE", "a table of label, x and y, for a map of a graph that has none"},
         {"no-pictures", "", "draw no picture of the network, which reads the graph again"},
         force_option()}},
       shell_check_options()},
      "betwixt report network.shells.h5 backbone.h5 -o report.html",
      run_report};
}

}  // namespace betwixt
