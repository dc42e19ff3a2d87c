// Results and graphs as text, for other tools.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// Whether a spreadsheet would run this text as a formula.
bool is_formula(std::string_view text);

/// In quotes where the delimiter, a quote, a line end or padding needs them.
std::string csv_field(std::string_view text, char delimiter = ',');

struct TableOptions {
  bool edges = false;
  char delimiter = ',';
  bool raw = false;  ///< no apostrophe before a formula
};

/// One row for each node or edge, with every measure and every shell.
void export_table(const Result& result, const TableOptions& options, TextOutput& out,
                  const Notes& notes);

/// The graph with its labels and scores.
void export_graphml(const Result& result, const Network& network, TextOutput& out);

/// For a graph whose labels are its node numbers. KONECT's first line declares a directed one.
void export_edge_list(const Graph& graph, char delimiter, TextOutput& out);

}  // namespace betwixt
