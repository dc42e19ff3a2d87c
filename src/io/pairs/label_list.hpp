// The files of --sources and --targets: one label or name to a line.
#pragma once

#include <vector>

#include "io/pairs/node_finder.hpp"
#include "io/text/bytes.hpp"

namespace betwixt {

/// Refuses a label that the graph lacks, unless it could be a comment, a header or a title.
std::vector<Node> read_label_list(Input input, const NodeFinder& finder, const Notes& notes);

}  // namespace betwixt
