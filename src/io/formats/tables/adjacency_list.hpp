// A node and its neighbours to a row, with or without a type between them.
#pragma once

#include "io/formats/graph_builder.hpp"
#include "io/text/table_sample.hpp"

namespace betwixt {

/// As NetworkX and Gephi write them.
void read_adjacency_list(GraphBuilder& builder);
Evidence evidence_of_adjacency_list(TextStream& text, const TableSample& sample);

/// Cytoscape's SIF: a node, a type of interaction, and one or more other nodes to a row.
void read_sif(GraphBuilder& builder);
/// From the contents alone.
Evidence evidence_of_sif(const TableSample& sample);

}  // namespace betwixt
