#include "cli/commands/export.hpp"

#include <filesystem>

#include "cli/shared_options.hpp"
#include "io/export/graphml.hpp"
#include "io/export/table.hpp"
#include "io/read_graph.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::string format_of(const Arguments& arguments) {
  if (arguments.has("format")) return arguments.choice("format", {"csv", "tsv", "graphml"});
  const std::string ending =
      lower(std::filesystem::path(unpacked_name(arguments.text("output"))).extension().string());
  return is_one_of(ending, {".tsv", ".graphml"}) ? ending.substr(1) : "csv";
}

void run_export(const Arguments& arguments, const Notes& notes) {
  const std::string format = format_of(arguments);
  const Result result(arguments.operands[0]);
  const std::string output = arguments.text("output");
  check_distinct(output, result.record().graph.text("source"));
  TextOutput out(output, arguments.has("force"));
  if (!result.caveat().empty()) notes.warn("{}", result.caveat());
  if (format == "graphml") {
    export_graphml(result, read_graph_behind(result.record().graph, arguments.text("graph"), notes),
                   out);
  } else {
    export_table(result,
                 {.edges = arguments.has("edges") || result.only_edges(),
                  .delimiter = format == "tsv" ? '\t' : ',',
                  .raw = arguments.has("raw")},
                 out, notes);
  }
  out.commit();
}

}  // namespace

Command export_command() {
  return {
      "export",
      "RESULT",
      "Write a result as CSV, TSV or GraphML. GraphML holds the graph with its scores, for Gephi "
      "and Cytoscape",
      {{"Options",
        {output_option("where to write (default: standard output)"),
         {"format", "NAME", "csv, tsv or graphml (default: by the output's name, or csv)"},
         {"edges", "", "a row for each edge"},
         {"raw", "", "put no apostrophe before labels that a spreadsheet would run as formulas"},
         {"graph", "FILE", "for graphml: the result's graph, if it has moved"},
         force_option()}}},
      "betwixt export network.h5 -o scores.csv",
      run_export};
}

}  // namespace betwixt
