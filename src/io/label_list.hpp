// The files of --sources and --targets: one label to a line.
#pragma once

#include <string>
#include <vector>

#include "graph/labels.hpp"
#include "io/text/bytes.hpp"

namespace betwixt {

/// The ways in which one line can be read, the most literal first. What it means depends on which
/// of them is a label of the graph.
struct ListedLabel {
  std::uint64_t line = 0;
  std::vector<std::string> readings;
  bool optional = false;  ///< a comment or a header, unless it is a label
};

std::vector<ListedLabel> read_label_list(Input input);

}  // namespace betwixt
