// Trips between nodes: rows of origin, destination and amount, a labelled matrix, or TNTP.
#pragma once

#include <vector>

#include "betwixt/options.hpp"
#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// In the order of the file.
std::vector<v2::Trip> read_trip_table(Input input, const NodeFinder& finder,
                                      const TableBuilderOptions& options, const Notes& notes);

}  // namespace betwixt
