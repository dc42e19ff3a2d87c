// Which sheet of a workbook holds the edges, and which the nodes.
#pragma once

#include <span>
#include <string>

namespace betwixt {

struct Sheet {
  std::string name;
  std::string part;  ///< empty for a chart
  bool hidden = false;
  bool has_cells = false;
};

/// `wanted` is a name, a number from 1, or empty. Refuses where it would have to guess.
const Sheet& choose_sheet(const std::string& workbook, std::span<const Sheet> sheets,
                          const std::string& wanted);

/// The one sheet beside `chosen` that is named like nodes, or null.
const Sheet* sheet_of_nodes(std::span<const Sheet> sheets, const Sheet& chosen);

}  // namespace betwixt
