// The tables that an archive or a workbook holds beside its edges.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

/// Once the edges are read: takes names, coordinates and nodes without edges from a table of nodes,
/// and the direction from a table of properties.
void read_side_tables(GraphBuilder& builder);

}  // namespace betwixt
