#pragma once

#include "graph/graph.hpp"
#include "io/output_file.hpp"

namespace betwixt {

/// For a graph whose labels are its node numbers. KONECT's first line declares a directed one.
/// Lengths are a third column, with the fewest digits that read back to the same number.
void export_edge_list(const Graph& graph, char delimiter, TextOutput& out);

}  // namespace betwixt
