// A table of where the nodes lie.
#pragma once

#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// Rows of a node, x and y, in that order unless a header names them; or DIMACS's `v` lines. The
/// result is as in Labels. Nodes that the graph lacks are left out, with a warning.
Buffer<double> read_coordinate_table(Input input, const NodeFinder& finder, const Notes& notes);

}  // namespace betwixt
