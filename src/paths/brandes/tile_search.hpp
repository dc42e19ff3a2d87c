// The search that has the distances of a tile of sources first, and then makes each source's DAG
// alone. Its DAG arcs are the tight arcs of weighted.hpp. They need no queue of distances to be put
// in order: a DAG arc is taken once all those that leave its head have been, from the leaves back.
#pragma once

#include "paths/brandes/tile_distances.hpp"

namespace betwixt {

/// For a whole graph. Its batches have one source, which it must have been told to expect, and a
/// width of 1. With `scope.distances_only` they are whole tiles.
std::unique_ptr<Search> tile_search(const SearchScope& scope, TileDistances distances);

/// What a worker takes beyond its allowance, at most.
std::uint64_t tile_search_bytes(const Graph& graph, const Query& query);

}  // namespace betwixt
