// Adjacency matrices, with or without labels.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

/// Its labels and its shape tell whether the rows and the columns are the same nodes.
void read_matrix(GraphBuilder& builder);
/// The rows are one kind of node, and the columns another.
void read_two_mode_matrix(GraphBuilder& builder);

}  // namespace betwixt
