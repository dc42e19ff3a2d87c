// What is left of the block split where paths are counted, and not only pairs. A block would need
// the number of paths to all that hangs on it, but in a tree that is always 1. So the trees are
// folded into the nodes of the 2-core that they hang on, their roots.
//
// The pairs within a tree have a closed form. A node or an edge that has the weight H beyond it
// also earns H × R from the rest of the graph, where R is what the paths with an end at its root
// count for each unit of the root's weight. Only the sweep can tell that; see ScoreMap.
#pragma once

#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// The first step of a reduction, on an undirected graph whose nodes weigh as much as sources as
/// they do as targets.
void fold_trees(Reducer& reducer, bool endpoints);

}  // namespace betwixt
