// A table with a row for each node that has a weight.
#pragma once

#include <vector>

#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// By node; 0 for those that it does not list.
std::vector<double> read_weight_table(Input input, const NodeFinder& finder,
                                      const TableBuilderOptions& options, const Notes& notes);

}  // namespace betwixt
