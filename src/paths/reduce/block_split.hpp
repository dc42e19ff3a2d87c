// Every path between two biconnected blocks passes the cut vertices between them. So each block is
// solved alone, with each node weighing as much as all that hangs on it outside the block. The rest
// has a closed form. With pairs(A, B) the weight of the ordered pairs of a source in one set and a
// target in the other:
//
//     a cut vertex earns  Σ pairs(A, B) over the pairs of pieces A, B that its removal leaves
//     a bridge earns      pairs(one side, the other)
//     with end points, v also earns  pairs({v}, the rest of its component)
//
// Trees are all bridges, and vanish. Puzis, Zilberman, Elovici, Dolev and Brandes, "Heuristics for
// speeding up betweenness centrality computation", SocialCom/PASSAT (2012).
#pragma once

#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// The first step of a reduction, on an undirected graph. The new nodes are numbered in the order
/// of find_blocks(); saved sums of version 1 depend on that.
void split_into_blocks(Reducer& reducer, bool endpoints);

}  // namespace betwixt
