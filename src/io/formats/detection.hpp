// Weighs what a file is: by what it announces, by its name, and by the shape of its table.
#pragma once

#include "io/formats/formats.hpp"

namespace betwixt {

/// Follows the option `format`. Where two readings are plausible, the graph builder gets a warning.
Format choose_format(GraphBuilder& builder);

}  // namespace betwixt
