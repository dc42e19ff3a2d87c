// GEXF, Gephi's format. Time and hierarchy are ignored: every node and edge counts.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_gexf(GraphBuilder& builder);

}  // namespace betwixt
