// UCINET's DL: edge lists, node lists and matrices.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

/// By the start of a file.
bool looks_like_ucinet(std::string_view sample);

void read_ucinet(GraphBuilder& builder);

}  // namespace betwixt
