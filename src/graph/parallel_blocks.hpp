// The blocks from a breadth-first forest (Tarjan and Vishkin), so that threads can share the arcs.
#pragma once

#include "graph/blocks.hpp"

namespace betwixt {

/// The same blocks as find_blocks(), in another forest that is the same for any number of threads.
/// A node need not be adjacent to its parent there.
Blocks find_blocks_in_parallel(const Graph& graph);

}  // namespace betwixt
