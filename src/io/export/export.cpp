#include "io/export/export.hpp"

#include <fmt/format.h>

#include "io/export/graph_xml.hpp"
#include "io/file_names.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void write_label(const Labels& labels, Node v, TableWriter& out) {
  if (labels.is_text()) return out.text(labels.texts[v]);
  out.integer(labels.numbers[v]);
}

/// Results as a table: one row for each node or edge, with every measure and every shell.
void export_table(Exported& results, bool edges, TableWriter& out) {
  const std::vector<Column> columns = results.columns(edges, true);
  const Labels& labels = results.labels();
  const std::span<const Edge> ends = edges ? results.ends() : std::span<const Edge>();
  const bool named = !labels.names.empty();
  const std::uint64_t rows = edges ? ends.size() : labels.size();

  out.start(edges ? "edges" : "nodes", rows);
  out.text(edges ? "source" : "label");
  if (edges || named) out.text(edges ? "target" : "name");
  for (const Column& column : columns) out.text(column.name);
  // Last, where they move no column that a script may take by its number.
  if (edges && named) {
    out.text("source_name");
    out.text("target_name");
  }
  out.end_row();

  constexpr std::uint64_t piece = 1U << 16U;
  for (std::uint64_t first = 0; first < rows; first += piece) {
    const std::uint64_t count = std::min(piece, rows - first);
    std::vector<Buffer<double>> values;
    values.reserve(columns.size());
    for (const Column& column : columns) values.push_back(column.read(first, count));
    for (std::uint64_t i = first; i < first + count; ++i) {
      write_label(labels, edges ? ends[i].tail : static_cast<Node>(i), out);
      if (edges) write_label(labels, ends[i].head, out);
      if (!edges && named) out.text(labels.names[i]);
      for (const Buffer<double>& column : values) out.number(fmt::to_string(column[i - first]));
      if (edges && named) {
        out.text(labels.names[ends[i].tail]);
        out.text(labels.names[ends[i].head]);
      }
      out.end_row();
    }
  }
}

std::optional<ExportFormat> export_format_named(std::string_view name) {
  const std::vector<std::string> names = export_format_names();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) return std::nullopt;
  return static_cast<ExportFormat>(found - names.begin());
}

void write_tables(Exported& results, const ExportOptions& options, TextOutput& out,
                  const Notes& notes) {
  if (options.edges && !results.has_rows(true)) results.first().refuse_edges();
  const bool nodes = !options.edges && results.has_rows(false);
  const std::unique_ptr<TableWriter> writer = table_writer(options.format, out, options.raw, notes);
  export_table(results, !nodes, *writer);
  if (nodes && options.format == ExportFormat::xlsx && results.has_rows(true)) {
    const std::uint64_t edges = results.first().record.graph.count("edges");
    edges <= most_sheet_rows
        ? export_table(results, true, *writer)
        : notes.warn("the {} are too many for a sheet, and are left out", counted(edges, "edge"));
  }
  writer->finish();
}

}  // namespace

std::vector<std::string> export_format_names() {
  return {"csv", "tsv", "xlsx", "graphml", "gexf"};
}

std::optional<ExportFormat> export_format_of(const std::string& path) {
  const std::string ending = ending_of(path);
  return ending.empty() ? std::nullopt : export_format_named(ending.substr(1));
}

ExportFormat choose_export_format(const std::string& path, const std::string& wanted) {
  const ExportFormat format =
      (wanted.empty() ? export_format_of(path) : export_format_named(wanted))
          .value_or(ExportFormat::csv);
  const std::string writes = wanted.empty() ? "an export is .csv, .tsv, .xlsx, .graphml or .gexf"
                                            : worded("`format` asks for {}", wanted);
  if (format <= ExportFormat::tsv) {
    check_ending(path, {".csv", ".tsv"}, writes);
  } else {
    check_ending(path,
                 {"." + export_format_names().at(static_cast<std::size_t>(format)),
                  is_graph(format) ? ".xml" : ".zip"},
                 writes);
  }
  return format;
}

void export_results(const std::vector<std::string>& paths, const ExportOptions& options,
                    const Notes& notes) {
  for (const std::string& path : paths) check_is_no_source(open_result(path), options.output);
  TextOutput out(options.output, options.replace);
  for (const std::string& path : paths) {
    if (options.repeats_warnings) open_result(path).repeat_warnings(notes);
  }
  Exported results(paths, options.graph, options.degree, notes);
  if (!is_graph(options.format)) write_tables(results, options, out, notes);
  if (options.format == ExportFormat::graphml) export_graphml(results, out);
  if (options.format == ExportFormat::gexf) export_gexf(results, out);
  out.commit();
}

void export_edge_list(const Graph& graph, char delimiter, TextOutput& out) {
  if (graph.directed)
    out.write(graph.weighted ? "% directed weighted\n" : "% directed unweighted\n");
  fmt::memory_buffer line;
  graph.each_edge([&](Node tail, Node head, Arc arc) {
    line.clear();
    fmt::format_to(std::back_inserter(line), "{}{}{}", tail, delimiter, head);
    if (graph.weighted)
      fmt::format_to(std::back_inserter(line), "{}{}", delimiter, graph.lengths[arc]);
    line.push_back('\n');
    out.write({line.data(), line.size()});
  });
}

}  // namespace betwixt
