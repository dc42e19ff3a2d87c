// The search on directed graphs. A breadth-first search scans an arc once for every depth at which
// some lane comes to it. Dead ends lead to no cycle, so one topological order suits all the lanes:
//
//     d(w) = 1 + min d(v) over the arcs v→w        DAG arc(v→w) = the lanes with d(w) = d(v) + 1
//
// There each arc is scanned twice and makes one DAG arc. Only the core is searched breadth-first.
#pragma once

#include "paths/brandes/search.hpp"
#include "paths/methods/topological/dead_ends.hpp"

namespace betwixt {

/// For a whole directed graph without weights or a cutoff. Its levels are not depths.
std::unique_ptr<Search> dead_end_search(const SearchScope& scope, const DeadEnds& split);
ExtraBytes dead_end_bytes(const Graph& graph, bool edges);

}  // namespace betwixt
