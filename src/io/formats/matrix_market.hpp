// Matrix Market: a banner, a size line, and the entries of the adjacency matrix.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_matrix_market(GraphBuilder& builder);

}  // namespace betwixt
