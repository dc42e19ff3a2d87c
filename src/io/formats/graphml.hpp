// GraphML. A graph inside a node is flattened into the one around it.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_graphml(GraphBuilder& builder);

}  // namespace betwixt
