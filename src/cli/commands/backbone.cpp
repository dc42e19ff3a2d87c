#include "cli/commands/backbone.hpp"

#include "analysis/backbone.hpp"

#include <array>

#include "cli/json.hpp"
#include "cli/shared_options.hpp"
#include "cli/side_export.hpp"
#include "io/file_names.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"
#include "io/read_graph.hpp"
#include "report/text_table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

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

}  // namespace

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

}  // namespace betwixt
