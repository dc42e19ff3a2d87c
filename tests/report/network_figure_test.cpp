#include "report/picture/network_figure.hpp"

#include <gtest/gtest.h>

namespace betwixt::testing {
namespace {

TEST(Colouring, NeighbouringCommunitiesDiffer) {
  NetworkFigure network_figure;
  for (Node v = 0; v < 30; ++v) network_figure.node_scores.push_back(v);
  for (Node v = 0; v + group_colours < 30; ++v)
    network_figure.edges.push_back({v, v + Node{group_colours}});
  const std::vector<std::size_t> colours = colour_communities(network_figure);
  for (const auto [tail, head] : network_figure.edges) EXPECT_NE(colours[tail], colours[head]);
  for (std::size_t number = 0; number < group_colours; ++number) EXPECT_EQ(colours[number], number);
}

}  // namespace
}  // namespace betwixt::testing
