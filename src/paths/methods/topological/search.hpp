// The search on directed graphs. A breadth-first search scans an arc once for every depth at which
// some lane reaches it. Dead ends lead to no cycle, so one topological order suits all the lanes:
//
//     d(w) = 1 + min d(v) over the arcs v→w        lanes(v→w) = those with d(w) = d(v) + 1
//
// An arc into a dead end is scanned twice, and makes one DAG arc. The core is searched by levels.
#pragma once

#include "paths/brandes/search.hpp"
#include "paths/methods/topological/dead_ends.hpp"

namespace betwixt {

/// For a replicated, directed graph without weights or a cutoff. The DAG's levels are not depths.
std::unique_ptr<Search> dead_end_search(const SearchScope& scope, const DeadEnds& split);
ExtraBytes dead_end_bytes(const Graph& graph, bool edges);

}  // namespace betwixt
