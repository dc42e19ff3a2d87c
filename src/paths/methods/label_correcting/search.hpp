// The search on weighted graphs: distances first, then the tight arcs, then an order of visits in
// which each lane comes to a node after all the node's predecessors. In each lane, v→w is tight if
//
//     d(v) < d(w)  and  d(v) + length(v→w) ≤ d(w) × (1 + tie_tolerance)
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

/// It finds the distances as distances.hpp does for as long as that pays, and then as scattered.hpp
/// does. For `scattered` sources it starts so.
std::unique_ptr<Search> weighted_search(const SearchScope& scope, bool scattered);

}  // namespace betwixt
