// Splits an undirected graph into a core and a periphery. The core is the large blocks and the
// blocks that connect them. The periphery is the trees and small blocks that hang on the core, and
// the components without a large block.
//
// Each component of the periphery meets the core in at most one node, so the two can be solved
// separately, as in block_split.hpp. The periphery is cheap and is solved exactly. The core is
// sampled, and each of its nodes stands for everything that hangs on it.
#pragma once

#include "engine/context.hpp"
#include "measures/plan.hpp"

namespace betwixt {

struct CoreBlocks {
  CoreSplit split;  ///< `split.numbers` is on every rank
  /// The other fields are only on the root.
  Array<Node> components;  ///< by node: the representative of its component
  Array<Node> anchors;     ///< by node: the core node that stands for it, or no_node
  Array<Mass> masses;      ///< by core node: the mass of the nodes that it stands for
  Array<Mass> outside;     ///< by core node: the mass of the rest of its component
};

/// Both are collective, and give the same in either layout. find_core_blocks() fills in only
/// `split.numbers` and `components`. solve_periphery() fills in the rest.
CoreBlocks find_core_blocks(const HeldGraph& held, const Context& context);
void solve_periphery(CoreBlocks& core, const HeldGraph& held, const Work& exact,
                     const Context& context);

}  // namespace betwixt
