// KONECT: "% sym", "% asym" or "% bip", perhaps "% edges left right", then one edge to a line.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_konect(GraphBuilder& builder);

}  // namespace betwixt
