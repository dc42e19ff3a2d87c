// Results as a table.
#pragma once

#include "io/export/exported.hpp"
#include "io/export/table_writer.hpp"

namespace betwixt {

/// One row for each node or edge, with every measure and every shell.
void export_table(Exported& results, bool edges, TableWriter& out);

}  // namespace betwixt
