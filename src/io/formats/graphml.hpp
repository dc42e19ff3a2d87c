// GraphML. A graph inside a node is flattened into the one around it.
#pragma once

#include "io/formats/draft.hpp"

namespace betwixt {

void read_graphml(Draft& draft);

}  // namespace betwixt
