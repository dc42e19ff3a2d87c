// A result as CSV or TSV.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"
#include "support/notes.hpp"

namespace betwixt {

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

}  // namespace betwixt
