// Walks that repeat no node, credited to the nodes that they pass.
#pragma once

#include "walks/walker.hpp"

namespace betwixt {

/// The bytes in which a worker gathers credits before it adds them.
std::uint64_t scratch_of_node_walks(const HeldGraph& held, std::uint32_t kappa);

/// Adds to `credits`, which has this rank's nodes. The node at step i of a walk of len steps earns
/// len − i + 1; with rules.random_length it earns 1, and nothing if the walk got stuck early.
/// `nearness` is null for a graph without weights.
Walks node_walks(const HeldGraph& held, const Communicator& team, WalkRules rules, Lists lists,
                 const ByNearness* nearness, std::uint64_t* credits);

}  // namespace betwixt
