// An xlsx workbook (ECMA-376), with a sheet for each table. Its cells have types, so that a label
// such as 007 or SEPT1 stays as it is.
#pragma once

#include "io/export/table_writer.hpp"

namespace betwixt {

/// Below its header.
constexpr std::uint64_t most_sheet_rows = (1U << 20U) - 1;

/// `out` must outlive the writer. It refuses a table that no sheet can hold.
std::unique_ptr<TableWriter> workbook_writer(TextOutput& out);

}  // namespace betwixt
