// GML: nested lists of keys and values, with node [ id ... ] and edge [ source ... target ... ].
#pragma once

#include "io/formats/draft.hpp"

namespace betwixt {

void read_gml(Draft& draft);

}  // namespace betwixt
