// The distances from a tile of sources, by relaxing the arcs of every node that has changed, round
// after round. It needs few rounds where paths have few hops.
//
// Bellman, "On a routing problem", Quarterly of Applied Mathematics 16(1) (1958).
#pragma once

#include "paths/brandes/tile_search.hpp"

namespace betwixt {

TileDistances distances_by_bellman_ford(const SearchScope& scope);

}  // namespace betwixt
