// A table as the user names it: FILE, FILE:COLUMNS, or for a workbook FILE:SHEET:COLUMNS.
#pragma once

#include "io/text/bytes.hpp"
#include "support/notes.hpp"

namespace betwixt {

struct TableFile {
  std::string path;
  std::string choice;  ///< all after the path and its colon
  /// For a table in memory: it as CSV, in place of a file, and whether that has a header.
  std::optional<std::string> frame{};
  bool has_header = false;

  /// A file whose own name has a colon goes first.
  static TableFile named(const std::string& word);
};

struct OpenTable {
  Input input;
  std::string columns;
};

/// Where no sheet is named: of a workbook or an archive with edges and nodes, the nodes.
OpenTable open_weights(const TableFile& file, const Notes& notes);
/// Where no sheet is named: one that is called Trips or the like, if there is one.
OpenTable open_trips(const TableFile& file, const Notes& notes);

}  // namespace betwixt
