#include "cli/commands/export.hpp"

#include "cli/shared_options.hpp"
#include "io/export/export.hpp"

namespace betwixt {
namespace {

void run_export(const Arguments& arguments, const Notes& notes) {
  const std::string output = arguments.text("output");
  const std::string wanted =
      arguments.has("format") ? arguments.choice("format", export_format_names()) : "";
  export_results(arguments.operands,
                 {.output = output,
                  .format = choose_export_format(output, wanted),
                  .replace = arguments.has("force"),
                  .edges = arguments.has("edges"),
                  .degree = arguments.has("degree"),
                  .raw = arguments.has("raw"),
                  .graph = arguments.text("graph")},
                 notes);
}

}  // namespace

Command export_command() {
  return {
      "export",
      "RESULT...",
      "Write results or a backbone as a table, or as a graph for Gephi and Cytoscape. Several "
      "results of one graph go side by side",
      {{"Options",
        {output_option("where to write (default: standard output)"),
         {"format", "NAME",
          "csv, tsv, xlsx, graphml or gexf (default: by the output's name, or csv)"},
         {"edges", "", "a row for each edge (default: for each node; a workbook has both)"},
         {"degree", "", "add the degrees"},
         {"raw", "", "put no apostrophe before labels that a spreadsheet would run as formulas"},
         {"graph", "FILE", "for graphml, gexf and --degree: the results' graph, if it has moved"},
         force_option()}}},
      "betwixt export network.h5 closeness.h5 --degree -o scores.xlsx",
      run_export};
}

}  // namespace betwixt
