// The part of a network that is shown where it has no map.
#pragma once

#include "report/picture/network_figure.hpp"

namespace betwixt {

/// A few hundred, or all of a graph that has hardly more. `top` has the nodes that stand out, and
/// `top_edges` the edges with scores of their own, each with the most important first.
std::vector<Node> select_nodes(const NetworkFigure& network_figure, const Graph& graph,
                               std::span<const Node> top, std::span<const std::size_t> top_edges);

/// Of some edges, the most important first, as many as can be told apart in a picture. They keep
/// their order, and join all that the whole list does.
std::vector<std::size_t> select_edges(const NetworkFigure& network_figure,
                                      std::vector<std::size_t> edges);

}  // namespace betwixt
