// Trips between nodes: rows of origin, destination and amount, a labelled matrix, or TNTP.
#pragma once

#include <vector>

#include "betwixt/options.hpp"
#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// In the order of the file.
std::vector<v2::Trip> read_trip_table(Input input, const NodeFinder& finder,
                                      const TableBuilderOptions& options, const Notes& notes);

/// Rows of two nodes, each of which must be an edge of the graph. Other columns are ignored.
std::vector<Edge> read_edge_table(Input input, const Graph& graph, const NodeFinder& finder,
                                  const std::string& encoding, const Notes& notes);

}  // namespace betwixt
