// The distances from a tile of sources, on a hierarchy: an upward search from the sources, and then
// one sweep over all the shortcuts that lead down. It knows no cutoff.
//
// Delling, Goldberg, Nowatzyk and Werneck, "PHAST: hardware-accelerated shortest path trees",
// Journal of Parallel and Distributed Computing 73(7) (2013).
#pragma once

#include "paths/brandes/tile_search.hpp"
#include "paths/hierarchy/hierarchy.hpp"

namespace betwixt {

TileDistances distances_by_phast(const Hierarchy& hierarchy, Simd simd);

}  // namespace betwixt
