// A node and its neighbours to a row, as NetworkX and Gephi write them.
#pragma once

#include "io/formats/graph_builder.hpp"
#include "io/formats/tables/evidence.hpp"
#include "io/text/table_sample.hpp"

namespace betwixt {

void read_adjacency_list(GraphBuilder& builder);
Evidence evidence_of_adjacency_list(TextStream& text, const TableSample& sample);

}  // namespace betwixt
