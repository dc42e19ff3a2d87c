#include "cli/commands/graphs.hpp"

#include "cli/shared_options.hpp"
#include "graph/components.hpp"
#include "graph/generators.hpp"
#include "io/export/export.hpp"
#include "io/file_names.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/hdf5/warnings.hpp"
#include "io/output_file.hpp"
#include "io/read_graph.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void run_import(const Arguments& arguments, const Notes& notes) {
  const std::string& input = arguments.operands[0];
  const std::string output =
      arguments.has("output") ? arguments.text("output") : graph_name(input) + ".h5";
  ReadOptions options = read_options(arguments);
  check_distinct(output, input);
  for (const std::string& list : options.files()) check_distinct(output, list);
  check_output(output, arguments.has("force"));
  warn_of_ending(output, "a graph file", notes);
  Warnings warnings;
  const LoadedGraph loaded = read_graph(input, options, keeping_warnings(notes, warnings));
  write_graph_file(output, arguments.has("force"), loaded.network, loaded.facts,
                   [&](Hdf5Writer& file) {
                     if (!warnings.empty()) write_warnings(file, warnings);
                   });
  notes.note("wrote {}", printable(output));
}

void run_generate(const Arguments& arguments, const Notes& notes) {
  Model model{.name = lower(arguments.operands[0]),
              .nodes = static_cast<Node>(arguments.count("nodes", 1, max_nodes)),
              .degree = arguments.real("degree", {.with_low = true}),
              .rewire = arguments.real("rewire", {0, 1, true, true}),
              .directed = arguments.has("directed"),
              .weighted = arguments.has("weighted"),
              .seed = arguments.count("seed", 0)};
  if (!arguments.has("degree")) model.degree = std::min(model.degree, (model.nodes - 1.0) / 2);
  if (model.name != "ws") arguments.forbid({"rewire"}, "any model but ws");
  if (model.name == "grid" && arguments.has("degree"))
    notes.note("a grid has its own degree; --degree is not used");
  if (!arguments.has("output")) refuse("-o FILE is required; -o - writes to standard output");
  const std::string output = arguments.text("output");
  const bool force = arguments.has("force");

  const bool as_graph_file = output.ends_with(".h5") || output.ends_with(".hdf5");
  if (!as_graph_file)
    check_ending(output, {".csv", ".tsv"}, "generate writes an edge list or a .h5 graph file");

  Graph graph;
  if (as_graph_file) {
    check_output(output, force);
    Generated made = generate(model);
    graph = made.graph;
    Network network{graph, Labels::counting(graph.nodes(), 0)};
    network.labels.coordinates = std::move(made.coordinates);
    write_graph_file(output, force, network, describe(network, output));
  } else {
    TextOutput out(output, force);
    graph = generate(model).graph;
    const std::string name = unpacked_name(output);
    export_edge_list(graph,
                     name.ends_with(".csv")   ? ','
                     : name.ends_with(".tsv") ? '\t'
                                              : ' ',
                     out);
    out.commit();
    const std::size_t isolated = graph.nodes() - nodes_with_edges(graph).size();
    if (isolated > 0) {
      notes.note("an edge list cannot show the {} without edges; a .h5 file keeps them",
                 counted(isolated, "node"));
    }
  }
  notes.note("wrote {}: {}, {}", printable(output), counted(graph.nodes(), "node"),
             counted(graph.edges(), "edge"));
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

Command generate_command() {
  return {
      "generate",
      "MODEL -o FILE",
      "Make a model network. MODEL is er (Erdős-Rényi), ba (Barabási-Albert), ws (Watts-Strogatz), "
      "rgg (random geometric), grid, or social (clustered and heavy-tailed)",
      {{"Options",
        {output_option("an edge list, or a graph file if the name ends in .h5"),
         {"nodes", "N", "the number of nodes", "1000"},
         {"degree", "D", "the mean degree, or the mean out-degree", "10"},
         {"rewire", "P", "for ws: the share of edges that are rewired", "0.1"},
         {"directed", "", "make arcs"},
         {"weighted", "", "give lengths: Euclidean for rgg, otherwise uniform in 1..100"},
         {"seed", "N", "the seed", "1"},
         force_option()}}},
      "betwixt generate social --nodes 100000 --degree 10 -o social.txt",
      run_generate};
}

}  // namespace betwixt
