// The distances from a tile of sources to all nodes, by methods that take the nodes in an order of
// their own. Every vector is full, so it does not matter how far apart the sources are.
#pragma once

#include <functional>

#include "paths/brandes/search.hpp"
#include "paths/hierarchy/hierarchy.hpp"

namespace betwixt {

/// Fills a row of tile_lanes distances for each node. They are infinite beyond the cutoff, and in
/// the lanes that have no source.
using TileDistances = std::function<void(std::span<const Node> sources, Buffer<double>& rows)>;

/// Where paths have few hops: relaxes the arcs of every node that has changed, round after round.
/// Bellman, "On a routing problem", Quarterly of Applied Mathematics 16(1) (1958).
TileDistances distances_by_bellman_ford(const SearchScope& scope);

/// Takes the shortcuts up from the sources, and then each shortcut down once. It knows no cutoff.
/// Delling, Goldberg, Nowatzyk and Werneck, "PHAST: hardware-accelerated shortest path trees",
/// Journal of Parallel and Distributed Computing 73(7) (2013).
TileDistances distances_by_phast(const Hierarchy& hierarchy, Simd simd);

}  // namespace betwixt
