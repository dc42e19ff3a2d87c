// Pajek: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_pajek(GraphBuilder& builder);

}  // namespace betwixt
