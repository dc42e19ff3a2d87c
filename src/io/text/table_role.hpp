// What the name of a sheet, or of a file in an archive, says about the table in it.
#pragma once

#include <string>
#include <string_view>

namespace betwixt {

enum class TableRole { unknown, edges, nodes };

struct NamedTable {
  TableRole role = TableRole::unknown;
  std::string subject;  ///< the other words that tell anything: "got" of "GoT-edges"
};

/// Goes by whole words, in any case; the last that names a role decides. `name` has no ending.
NamedTable named_table(std::string_view name);

}  // namespace betwixt
