// METIS: a header, then one line for each node with its neighbours. A blank line is a lone node.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_metis(GraphBuilder& builder);

}  // namespace betwixt
