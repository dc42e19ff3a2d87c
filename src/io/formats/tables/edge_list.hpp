// One edge to a row: SNAP, CSV, TSV and their many relatives.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_edge_list(GraphBuilder& builder);

}  // namespace betwixt
