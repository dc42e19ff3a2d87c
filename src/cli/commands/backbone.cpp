#include "cli/commands/backbone.hpp"

#include "analysis/backbone.hpp"

#include <array>

#include "cli/json.hpp"
#include "cli/shared_options.hpp"
#include "io/hdf5/graph_file.hpp"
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
  print(fmt::format(
      "The top {:.3g}% by {} ({} of {}) percolate.\nThe backbone has {} ({:.3g}%) and {}.\n\n{}",
      100 * summary.real("percolation_fraction"), summary.text("measure"),
      with_commas(summary.count("percolation_nodes")),
      counted(summary.count("component_nodes"), "node"),
      counted(summary.count("backbone_nodes"), "node"), 100 * summary.real("backbone_fraction"),
      counted(summary.count("backbone_edges"), "edge"), table.plain()));
}

void run_backbone(const Arguments& arguments, const Notes& notes) {
  const Result result(arguments.operands[0]);
  if (result.only_edges())
    refuse("{} scores only edges, and a backbone is made from scores of nodes",
           printable(arguments.operands[0]));
  const std::string measure = result.measure(arguments.text("measure"), false);
  const std::string output = arguments.text("output");
  const std::uint64_t seed = arguments.count("seed", 0);
  if (!output.empty()) {
    check_distinct(output, result.record().graph.text("source"));
    check_output(output, arguments.has("force"));
  }
  if (!result.caveat().empty()) notes.warn("{}", result.caveat());
  const Network network = read_graph_behind(result.record().graph, arguments.text("graph"), notes);
  const Buffer<double> scores = result.scores(measure, false);
  if (scores.size() != network.graph.nodes()) result.file().damaged(measure);
  const Backbone backbone = find_backbone(network.graph, scores, seed, {}, notes);
  const Network part = network.subset(backbone.nodes);
  Attributes summary;
  summary.set("result", source_name(result.file().path()));
  summary.set("measure", measure);
  for (const auto& [name, value] : backbone.summary) summary.set(name, value);
  if (!output.empty()) {
    write_graph_file(output, arguments.has("force"), part, describe(part, output),
                     [&](Hdf5Writer& file) {
                       file.attributes("/backbone", summary);
                       for (const auto& [name, curve] : backbone.curves())
                         file.column("/backbone/" + name, curve);
                     });
    notes.note("wrote the backbone to {}", printable(output));
  }
  const auto curves =
      backbone.curves_at(std::array{0.0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75});
  if (arguments.has("json")) return print_json({.values = summary, .tables = {{"curves", curves}}});
  print_tables(summary, curves);
}

}  // namespace

Command backbone_command() {
  return {"backbone",
          "RESULT",
          "Find the cluster of top nodes that first holds the network together. It also shows how "
          "the network falls "
          "apart as top nodes are removed",
          {{"Options",
            {output_option("write the backbone as a graph file, with the curves"),
             {"measure", "NAME", "the scores to rank by (default: the result's first)"},
             {"graph", "FILE", "the result's graph, if it has moved"},
             {"seed", "N", "for the random removal", "1"},
             json_option(),
             force_option()}}},
          "betwixt backbone network.shells.h5 -o backbone.h5",
          run_backbone};
}

}  // namespace betwixt
