// A network with what a result says of it, for a picture.
#pragma once

#include "graph/labels.hpp"
#include "report/picture/scene.hpp"

namespace betwixt {

struct NetworkFigure {
  enum class Kind : std::uint8_t {
    scores,       ///< of all nodes, of all edges, or of both
    members,      ///< the nodes that have a score stand out, with the edges between them
    removals,     ///< the same without those edges; the scores are as_scores() of the steps
    communities,  ///< the nodes' scores are the numbers of those
  };

  Kind kind = Kind::scores;
  std::string name;  ///< for its file
  Labels labels;
  Buffer<Edge> edges;
  Buffer<double> node_scores;  ///< negative for a node that is only there for context
  Buffer<double> edge_scores;  ///< may be empty
  std::string node_measure;    ///< in words; empty if only the edges have scores
  std::string edge_measure;
};

/// The part of a network that is shown where it has no map.
/// A few hundred, or all of a graph that has hardly more. `top` has the nodes that stand out, and
/// `top_edges` the edges with scores of their own, each with the most important first.
std::vector<Node> select_nodes(const NetworkFigure& network_figure, const Graph& graph,
                               std::span<const Node> top, std::span<const std::size_t> top_edges);

/// Of some edges, the most important first, as many as can be told apart in a picture. They keep
/// their order, and join all that the whole list does.
std::vector<std::size_t> select_edges(const NetworkFigure& network_figure,
                                      std::vector<std::size_t> edges);

/// Colours for more communities than there are colours, by community. The largest have one each.
/// Any other takes the one to which it has the fewest edges, so that neighbours do not pass for
/// one.
std::vector<std::size_t> colour_communities(const NetworkFigure& network_figure);

}  // namespace betwixt
