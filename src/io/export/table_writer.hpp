// Rows of cells, for a spreadsheet or a script. Users' text never becomes a formula.
#pragma once

#include <memory>

#include "io/output_file.hpp"
#include "support/notes.hpp"

namespace betwixt {

enum class ExportFormat : std::uint8_t { csv, tsv, xlsx, graphml, gexf };

class TableWriter {
 public:
  TableWriter() = default;
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;
  virtual ~TableWriter() = default;

  /// Before each table, which has so many rows below its header. Only a workbook takes several.
  virtual void start(const std::string& /*name*/, std::uint64_t /*rows*/) {}
  virtual void text(std::string_view cell) = 0;
  /// Of a finite number.
  virtual void number(std::string_view digits) = 0;
  virtual void integer(std::int64_t value) { number(std::to_string(value)); }
  virtual void end_row() = 0;
  /// The output is then ready to commit.
  virtual void finish() = 0;
};

/// For a format that is no graph. In CSV or TSV, unless `raw`, a formula gets an apostrophe before
/// it. `out` must outlive the writer.
std::unique_ptr<TableWriter> table_writer(ExportFormat format, TextOutput& out, bool raw,
                                          const Notes& notes);

/// Below a sheet's header.
constexpr std::uint64_t most_sheet_rows = (1U << 20U) - 1;

}  // namespace betwixt
