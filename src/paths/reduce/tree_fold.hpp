// Replaces the block split for stress, which counts paths. A block would need the number of paths
// to everything behind its cut vertices. That is unknown in general, but within a tree it is 1. So
// only the trees are folded, each into its root: the node of the 2-core that it hangs on.
//
// The pairs within a tree have a closed form. A tree node or edge with the weight H behind it also
// gets H × R from the rest of the graph. R is the total weight of the paths that start or end at
// the root, divided by the root's weight. Only the sweep can compute R; see ScoreMap.
#pragma once

#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// Must be the reducer's first step, on an undirected graph with x = y at every node.
void fold_trees(Reducer& reducer, bool endpoints);

}  // namespace betwixt
