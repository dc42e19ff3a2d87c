// Cytoscape's SIF: a node, a type of interaction, and one or more other nodes to a row.
#pragma once

#include "io/formats/graph_builder.hpp"
#include "io/formats/tables/evidence.hpp"
#include "io/text/table_sample.hpp"

namespace betwixt {

void read_sif(GraphBuilder& builder);
/// From the contents alone.
Evidence evidence_of_sif(const TableSample& sample);

}  // namespace betwixt
