// Splits an undirected graph into a core and a periphery. The core is the large blocks, and
// whatever joins them. The periphery is the trees and small blocks that hang on it, and the
// components without a large block.
//
// Each piece of the periphery meets the core in one node, so as in block_split.hpp the two are
// solved apart. The periphery is cheap and is solved exactly. The core is sampled, with each node
// standing for all that hangs on it.
#pragma once

#include "engine/context.hpp"
#include "measures/plan.hpp"

namespace betwixt {

struct CoreBlocks {
  CoreSplit split;  ///< its numbers are on every rank
  /// These are on the root.
  Array<Node> components;  ///< by node: one that names its component
  Array<Node> anchors;     ///< by node: the one of the core that stands for it, or no_node
  Array<Mass> masses;      ///< by node of the core: of the nodes that it stands for
  Array<Mass> outside;     ///< the same for the rest of its component
};

/// Both are collective, and the same in either layout. The first gives only the numbers and the
/// components. The second takes the work for the exact scores.
CoreBlocks find_core_blocks(const HeldGraph& held, const Context& context);
void solve_periphery(CoreBlocks& core, const HeldGraph& held, const Work& exact,
                     const Context& context);

}  // namespace betwixt
