// GEXF, Gephi's format. Time and hierarchy are ignored: every node and edge counts.
#pragma once

#include "io/formats/draft.hpp"

namespace betwixt {

void read_gexf(Draft& draft);

}  // namespace betwixt
