#include "io/export/export.hpp"

#include "io/export/graph_xml.hpp"
#include "io/export/table.hpp"
#include "io/export/workbook_writer.hpp"
#include "io/file_names.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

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

std::unique_ptr<TableWriter> table_writer(ExportFormat format, TextOutput& out, bool raw,
                                          const Notes& notes) {
  if (format != ExportFormat::xlsx)
    return delimited_writer(out, format == ExportFormat::tsv ? '\t' : ',', raw, notes);
  if (out.is_terminal()) refuse("a workbook cannot go to a terminal; name a file with -o");
  return workbook_writer(out);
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

}  // namespace betwixt
