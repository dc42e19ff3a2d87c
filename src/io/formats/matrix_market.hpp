// Matrix Market: a banner, a size line, and the entries of the adjacency matrix.
#pragma once

#include "io/formats/draft.hpp"

namespace betwixt {

void read_matrix_market(Draft& draft);

}  // namespace betwixt
