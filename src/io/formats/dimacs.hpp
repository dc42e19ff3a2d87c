// DIMACS: "c" comments, a line "p KIND NODES EDGES", and arcs "a U V LENGTH" or edges "e U V".
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_dimacs(GraphBuilder& builder);

}  // namespace betwixt
