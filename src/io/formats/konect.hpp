// KONECT: "% sym", "% asym" or "% bip", perhaps "% edges left right", then one edge to a line.
#pragma once

#include "io/formats/draft.hpp"

namespace betwixt {

void read_konect(Draft& draft);

}  // namespace betwixt
