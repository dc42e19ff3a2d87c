// Every path between two biconnected blocks passes the cut vertices between them. So each block is
// solved alone, and a cut vertex in it weighs as much as everything behind it. The remaining credit
// has a closed form. Let pairs(A, B) be the weight of the ordered pairs with one end in A and the
// other in B:
//
//     a cut vertex gets  Σ pairs(A, B) over the pairs of pieces A, B that its removal leaves
//     a bridge gets      pairs(one side, the other side)
//     with end points, v also gets  pairs({v}, the rest of its component)
//
// A tree is all bridges, so it needs no search. Puzis, Zilberman, Elovici, Dolev and Brandes,
// "Heuristics for speeding up betweenness centrality computation", SocialCom/PASSAT (2012).
#pragma once

#include "graph/blocks.hpp"
#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// Must be the reducer's first step, on an undirected graph. The new nodes are numbered in the
/// order of the forest that `find` makes; saved sums of version 1 depend on that of find_blocks().
void split_into_blocks(Reducer& reducer, bool endpoints,
                       Blocks (*find)(const Graph&) = find_blocks);

}  // namespace betwixt
