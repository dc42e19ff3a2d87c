// Passes over a whole HeldGraph that give the same result in either layout. A rank needs only its
// own edges and a few numbers for each node. Every function is collective over `world`.
#pragma once

#include <functional>

#include "engine/held_graph.hpp"
#include "graph/blocks.hpp"

namespace betwixt {

/// Calls visit(tail, head, length) on the root for each `wanted` edge, in the order of scores.
/// Several threads may ask at once whether an edge is wanted.
void stream_edges(const HeldGraph& held, const Communicator& world,
                  const std::function<bool(Node, Node)>& wanted,
                  const std::function<void(Node, Node, double)>& visit);

/// Gives the root an undirected graph with the same blocks and components, and often fewer edges.
Graph outline(const HeldGraph& held, const Communicator& world);

/// The subgraph on the nodes v whose numbers[v] is not no_node. The other numbers are the new ones,
/// and count up from 0. Every rank passes the whole array.
HeldGraph induced(const HeldGraph& held, std::span<const Node> numbers, const Communicator& world);

/// The mean distance in hops from up to 64 scattered nodes to the nodes that they reach. Lengths
/// are ignored, and nodes more than `most` hops away are left out.
double mean_hops(const HeldGraph& held, unsigned most, const Communicator& world);

}  // namespace betwixt
