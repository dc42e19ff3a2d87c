// The trips of a TNTP model: a line "Origin 3", and then entries such as "7 : 120.5;".
#pragma once

#include "graph/build.hpp"
#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// By the start of a file.
bool looks_like_tntp_trips(std::string_view sample);

/// The mentions of each trip's ends. Their amounts go to the table builder.
Buffer<Edge> read_tntp_trips(TableBuilder& builder);

}  // namespace betwixt
