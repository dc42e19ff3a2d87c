// The search on unweighted graphs: up to 64 breadth-first searches in one, on bit masks. Let
// visit_d(v) be the lanes whose source is d hops from v, and seen(w) the lanes within d hops of w:
//
//     lanes(v→w) = visit_d(v) & ~seen(w)        visit_d+1(w) = OR of lanes(v→w) over v
//
// Then et al., "The more the merrier: efficient multi-source graph traversal", PVLDB 8(4) (2014).
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

std::unique_ptr<Search> breadth_first_search(const SearchScope& scope);

}  // namespace betwixt
