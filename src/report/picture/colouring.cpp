#include "report/picture/colouring.hpp"

namespace betwixt {

std::vector<std::size_t> colour_communities(const NetworkFigure& network_figure) {
  const auto number_of = [&](Node v) {
    return static_cast<std::size_t>(network_figure.node_scores[v]);
  };
  std::vector<std::vector<std::size_t>> larger_neighbours(
      static_cast<std::size_t>(std::ranges::max(network_figure.node_scores)) + 1);
  for (const auto [tail, head] : network_figure.edges) {
    const auto [larger, smaller] = std::minmax({number_of(tail), number_of(head)});
    if (larger != smaller) larger_neighbours[smaller].push_back(larger);
  }
  std::vector<std::size_t> colours;
  for (const std::vector<std::size_t>& neighbours : larger_neighbours) {
    std::array<std::size_t, group_colours> edges_to{};
    for (const std::size_t other : neighbours) ++edges_to.at(colours[other]);
    // Its own turn among the colours comes first.
    std::size_t best = colours.size() % group_colours;
    for (std::size_t colour = 0; colour < group_colours; ++colour) {
      if (edges_to.at(colour) < edges_to.at(best)) best = colour;
    }
    colours.push_back(best);
  }
  return colours;
}

}  // namespace betwixt
