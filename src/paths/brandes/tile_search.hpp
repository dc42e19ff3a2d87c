// The search for methods that find the distances of a tile of sources first. Every vector is full
// then, so it does not matter how far apart the sources are. Each source's DAG is made alone, from
// the arcs that its distances make tight. Those need no priority queue to be put in order: an arc
// is taken once all that leave its head have been, from the leaves back.
#pragma once

#include <functional>

#include "paths/brandes/search.hpp"

namespace betwixt {

/// Fills a row of tile_lanes distances for each node. They are infinite beyond the cutoff, and in
/// the lanes that have no source.
using TileDistances = std::function<void(std::span<const Node> sources, Buffer<double>& rows)>;

inline double* tile_row(double* rows, Node v) {
  return rows + std::size_t{v} * tile_lanes;
}

/// For a whole graph. Its batches have one source, which it must have been told to expect, and a
/// width of 1. With `scope.distances_only` they are whole tiles.
std::unique_ptr<Search> tile_search(const SearchScope& scope, TileDistances distances);

/// The most that a worker takes beyond its allowance.
std::uint64_t tile_search_bytes(const Graph& graph, const Query& query);

}  // namespace betwixt
