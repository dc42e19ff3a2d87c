// Orders the small parts at which nested dissection ends.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

constexpr Node most_for_minimum_degree = 64;

/// Reorders some `nodes` of an undirected graph so that each has the fewest neighbours when it is
/// eliminated. Their neighbours outside count too, and are taken to be eliminated later.
void order_by_minimum_degree(const Graph& graph, std::span<Node> nodes);

}  // namespace betwixt
