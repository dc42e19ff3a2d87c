// The road networks of transport research, in TNTP.
#pragma once

#include "io/formats/graph_builder.hpp"

namespace betwixt {

/// By the start of a file.
bool looks_like_tntp(std::string_view sample);

void read_tntp(GraphBuilder& builder);

}  // namespace betwixt
