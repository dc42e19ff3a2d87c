// One edge to a row: SNAP, CSV, TSV and their many relatives.
#pragma once

#include "io/formats/draft.hpp"

namespace betwixt {

void read_edge_list(Draft& draft);

}  // namespace betwixt
