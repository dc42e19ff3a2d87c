// The search that has the distances of a slab of sources first, and then makes each source's DAG
// alone. Its links are the tight arcs of weighted.hpp. They need no queue of distances to be put in
// order: a link is taken once all those that leave its head have been, from the leaves back.
#pragma once

#include "paths/search/slab_distances.hpp"

namespace betwixt {

/// For a whole graph. Its batches have one source, which it must have been told to expect, and a
/// width of 1. With `scope.distances_only` they are whole slabs.
std::unique_ptr<Search> slab_search(const SearchScope& scope, SlabDistances distances);

/// What a worker takes beyond its allowance, at most.
std::uint64_t slab_search_bytes(const Graph& graph, const Needs& needs);

}  // namespace betwixt
