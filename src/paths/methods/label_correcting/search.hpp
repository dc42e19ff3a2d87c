// The search on weighted graphs: distances first, then the tight arcs, then an order of visits in
// which each lane comes to a node after all the node's predecessors. In each lane, v→w is tight if
//
//     d(v) < d(w)  and  d(v) + length(v→w) ≤ d(w) × (1 + tie_tolerance)
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

/// It finds distances as in distances.hpp while the lanes share enough scans, and then as in
/// scattered.hpp. With `scattered` it uses the latter from the start.
std::unique_ptr<Search> weighted_search(const SearchScope& scope, bool scattered);

}  // namespace betwixt
