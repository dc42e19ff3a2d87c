// Writes results in the format that a name, or the user, asks for.
#pragma once

#include <optional>
#include <vector>

#include "graph/graph.hpp"
#include "io/export/table_writer.hpp"

namespace betwixt {

/// In the order of ExportFormat.
std::vector<std::string> export_format_names();
/// Nothing for a name that stands for none of them.
std::optional<ExportFormat> export_format_of(const std::string& path);
/// The one that is `wanted` by name, or else that of the path, or CSV. Refuses a path that stands
/// for another kind of file.
ExportFormat choose_export_format(const std::string& path, const std::string& wanted = "");
inline bool is_graph(ExportFormat format) {
  return format >= ExportFormat::graphml;
}

struct ExportOptions {
  std::string output;  ///< empty for standard output
  ExportFormat format = ExportFormat::csv;
  bool replace = false;
  bool edges = false;  ///< for a table. Without it, a workbook has a sheet for each kind
  bool degree = false;
  bool raw = false;     ///< no apostrophe before a formula
  std::string graph{};  ///< where the results' graph is, if it has moved
  bool repeats_warnings = true;
};

void export_results(const std::vector<std::string>& paths, const ExportOptions& options,
                    const Notes& notes);

/// For a graph whose labels are its node numbers. KONECT's first line declares a directed one.
/// Lengths are a third column, with the fewest digits that read back to the same number.
void export_edge_list(const Graph& graph, char delimiter, TextOutput& out);

}  // namespace betwixt
