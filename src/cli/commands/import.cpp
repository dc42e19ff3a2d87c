#include "cli/commands/import.hpp"

#include "cli/shared_options.hpp"
#include "io/file_names.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/output_file.hpp"
#include "io/read_graph.hpp"
#include "report/text_table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void run_import(const Arguments& arguments, const Notes& notes) {
  const std::string& input = arguments.operands[0];
  const std::string output =
      arguments.has("output") ? arguments.text("output") : graph_name(input) + ".h5";
  ReadOptions options = read_options(arguments);
  check_distinct(output, input);
  check_output(output, arguments.has("force"));
  warn_of_ending(output, "a graph file", notes);
  const LoadedGraph loaded = read_graph(input, options, notes);
  write_graph_file(output, arguments.has("force"), loaded.network, loaded.facts);
  notes.note("wrote {}", printable(output));
}

}  // namespace

Command import_command() {
  return {"import",
          "GRAPH -o FILE.h5",
          "Make a graph file, which loads at disk speed and by parts. It keeps the graph as the "
          "options read it",
          {{"Options", {output_option("the graph file (default: GRAPH.h5)"), force_option()}},
           graph_options()},
          "betwixt import network.txt.gz --largest-component -o network.h5",
          run_import};
}

}  // namespace betwixt
