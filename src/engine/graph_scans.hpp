// Looks at the whole of a held graph, with the same outcome in either layout. No rank needs more
// than its own edges and a few numbers for each node. All of it is collective over the world.
#pragma once

#include <functional>

#include "engine/held_graph.hpp"
#include "graph/blocks.hpp"

namespace betwixt {

/// Calls visit(tail, head, length) on the root for each edge that is `wanted`, in the order of a
/// result.
void stream_edges(const HeldGraph& held, const Communicator& world,
                  const std::function<bool(Node, Node)>& wanted,
                  const std::function<void(Node, Node, double)>& visit);

/// On the root, an undirected graph with the same blocks and components.
Graph outline(const HeldGraph& held, const Communicator& world);

/// The subgraph on the nodes that have `numbers`, which every rank knows. They count up from 0, and
/// are no_node for the others.
HeldGraph induced(const HeldGraph& held, std::span<const Node> numbers, const Communicator& world);

/// The mean hops from some scattered nodes to those that they reach, whatever the lengths. Nodes
/// that are more than `most` hops away are left out.
double mean_hops(const HeldGraph& held, unsigned most, const Communicator& world);

}  // namespace betwixt
