// What the name of a sheet, or of a file in an archive, says about the table in it.
#pragma once

#include <string>
#include <string_view>

namespace betwixt {

enum class TableRole {
  unknown,
  network,  ///< "graph", "net": likely the edges, but only beside a table of nodes
  notes,
  edges,
  nodes,
};

struct NamedTable {
  TableRole role = TableRole::unknown;
  std::string subject;  ///< the other words: "got" of "GoT-edges"
};

/// Goes by whole words, in any case. `name` has no folder and no ending.
NamedTable named_table(std::string_view name);

}  // namespace betwixt
