// Pajek: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix.
#pragma once

#include "io/formats/draft.hpp"

namespace betwixt {

void read_pajek(Draft& draft);

}  // namespace betwixt
