#pragma once

#include "graph/graph.hpp"
#include "io/output_file.hpp"

namespace betwixt {

/// For a graph whose labels are its node numbers. KONECT's first line declares a directed one.
void export_edge_list(const Graph& graph, char delimiter, TextOutput& out);

}  // namespace betwixt
