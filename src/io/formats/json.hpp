// Node-link JSON, as NetworkX, D3 and their like write it.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

/// By the start of a file.
bool looks_like_json(std::string_view sample);

void read_json(GraphBuilder& builder);

}  // namespace betwixt
