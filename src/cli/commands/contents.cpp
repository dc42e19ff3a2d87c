#include "cli/commands/contents.hpp"

#include "cli/json.hpp"
#include "cli/shared_options.hpp"
#include "io/export/export.hpp"
#include "io/read_graph.hpp"
#include "jobs/saved_sums.hpp"
#include "report/text_table.hpp"
#include "report/top.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

JsonDocument about_graph(const std::string& path, ReadOptions options, const Notes& notes) {
  JsonDocument about;
  about.values.set("kind", "graph");
  if (is_hdf5(path)) {
    const Hdf5Reader file(path);
    for (const auto& [name, value] : file.attributes("/")) about.values.set(name, value);
    options.weighted |= file.attributes("/graph").flag("weighted");
    if (file.has("/backbone")) about.objects.emplace_back("backbone", file.attributes("/backbone"));
  }
  const LoadedGraph loaded = read_graph(path, options, notes);
  for (const Attributes& group : {loaded.facts, loaded.reading}) {
    for (const auto& [name, value] : group) about.values.set(name, value);
  }
  const Graph& graph = loaded.network.graph;
  Node largest = 0;
  for (Node v = 0; v < graph.nodes(); ++v) largest = std::max(largest, graph.degree(v));
  about.values.set("mean_degree", static_cast<double>(graph.arcs()) / graph.nodes());
  about.values.set("largest_degree", largest);
  about.values.set("labels", loaded.network.labels.is_text() ? "text" : "integers");
  return about;
}

Attributes about_progress(const Hdf5Reader& file) {
  const RunState run_state = RunState::read(file);
  Attributes progress = file.attributes("/progress");
  const double fraction =
      run_state.total == 0 ? 1 : run_state.amount_done / static_cast<double>(run_state.total);
  progress.set("percent_done", 100 * fraction);
  progress.set("core_hours_used", run_state.core_seconds / 3600);
  // Removals get cheaper as they go.
  if (fraction > 0 && !read_record(file).is_of_removals())
    progress.set("core_hours_left", run_state.core_seconds / 3600 * (1 - fraction) / fraction);
  return progress;
}

JsonDocument about_run(const Hdf5Reader& file) {
  JsonDocument about;
  about.values.set("kind", file.format().substr(file.format().find('-') + 1));
  for (const auto& [name, value] : file.attributes("/")) about.values.set(name, value);
  for (const std::string group : {"graph", "parameters", "findings", "run", "plan"}) {
    if (file.has("/" + group)) about.objects.emplace_back(group, file.attributes("/" + group));
  }
  if (file.has("/progress")) about.objects.emplace_back("progress", about_progress(file));
  if (!is_one_of(file.format(), {result_format, checkpoint_format}) || !file.has("/nodes"))
    return about;
  // The progress of a checkpoint is worth showing even where its estimate's rows are not at hand.
  if (file.attributes("/nodes").has("rows") && !fault_of([&] { open_result(file.path()); }).empty())
    return about;
  const Result result = open_result(file.path());
  about.lists.emplace_back("node_measures", result.measures(false));
  if (result.has_edge_scores()) about.lists.emplace_back("edge_measures", result.measures(true));
  if (file.has("/shells/nodes")) about.values.set("shells", file.shape("/shells/nodes/size")[0]);
  return about;
}

std::string in_words(const JsonDocument& about) {
  TextTable table{{}, {}, {0, 1}};
  const auto add = [&](const Attributes& attributes, const std::string& indent) {
    for (const auto& entry : attributes) {
      const bool is_list = entry.first == "left_out" || entry.first.starts_with("read_without_") ||
                           entry.first == "read_zone";
      const std::string value = show(entry);
      table.rows.push_back(
          {indent + entry.first, is_list && value.size() > 200 ? excerpt(value) : value});
    }
  };
  add(about.values, "");
  for (const auto& [name, texts] : about.lists)
    table.rows.push_back({name, texts.empty() ? "none" : join(texts, ", ")});
  for (const auto& [name, attributes] : about.objects) {
    table.rows.push_back({name});
    add(attributes, "  ");
  }
  return table.plain();
}

void run_info(const Arguments& arguments, const Notes& notes) {
  const std::string& path = arguments.operands[0];
  const ReadOptions options = read_options(arguments);
  const bool is_graph = !is_hdf5(path) || Hdf5Reader(path).format() == graph_format;
  if (!is_graph) repeat_warnings(read_warnings(Hdf5Reader(path)), path, notes);
  const JsonDocument about =
      is_graph ? about_graph(path, options, notes) : about_run(Hdf5Reader(path));
  arguments.has("json") ? print_json(about) : print(in_words(about));
}

void run_top(const Arguments& arguments, const Notes& notes) {
  const std::uint64_t count = arguments.count("count", 1);
  const Result result = open_result(arguments.operands[0]);
  const bool edges = arguments.has("edges") || result.only_edges();
  const std::string wanted = arguments.text("measure");
  const std::string measure =
      arguments.has("radius")
          ? result.within(wanted, arguments.real("radius", {.with_high = true}), edges)
      : wanted.empty() && !edges ? main_measure(result)
                                 : result.measure(wanted, edges);
  result.repeat_warnings(notes);
  if (result.caveat.empty() && !result.record.is_of_removals() && !result.verdict().empty() &&
      !result.findings().flag("too_few_pivots"))
    notes.note("{}", result.verdict());
  print(top_in_words(result, measure, edges, count));
}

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

Command info_command() {
  return {"info",
          "FILE",
          "Show what a graph, a result or a checkpoint holds",
          {{"Options", {json_option()}}, graph_options()},
          "betwixt info network.txt.gz",
          run_info};
}

Command top_command() {
  return {"top",
          "RESULT",
          "Show the highest-scoring nodes or edges. On a checkpoint it shows the estimate so far, "
          "for a result of estimate which ranks are settled, for an attack the first removals, and "
          "for communities the largest. It lists a backbone too",
          {{"Options",
            {{"count", "N", "how many", "10", 'n'},
             {"measure", "NAME", "the measure to rank by (default: the result's first)"},
             {"radius", "R", "for a result with --radii: the scores within this one"},
             {"edges", "", "show edges"}}}},
          "betwixt top network.h5 -n 20 --edges",
          run_top};
}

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
