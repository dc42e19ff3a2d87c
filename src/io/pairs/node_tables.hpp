// Tables with a row for each node, which give its weight or where it lies.
#pragma once

#include <vector>

#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// By node; 0 for those that it does not list.
std::vector<double> read_weight_table(Input input, const NodeFinder& finder,
                                      const TableBuilderOptions& options, const Notes& notes);

/// Rows of a node, x and y, in that order unless a header names them; or DIMACS's `v` lines. The
/// result is as in Labels. Nodes that the graph lacks are left out, with a warning.
Buffer<double> read_coordinate_table(Input input, const NodeFinder& finder, const Notes& notes);

}  // namespace betwixt
