// GML: nested lists of keys and values, with node [ id ... ] and edge [ source ... target ... ].
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

void read_gml(GraphBuilder& builder);

}  // namespace betwixt
