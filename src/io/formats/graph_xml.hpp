// The graph formats in XML.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

/// GraphML. A graph inside a node is flattened into the one around it.
void read_graphml(GraphBuilder& builder);

/// GEXF, Gephi's format. Time and hierarchy are ignored: every node and edge counts.
void read_gexf(GraphBuilder& builder);

}  // namespace betwixt
