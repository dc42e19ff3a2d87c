#include "betwixt/analysis.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "betwixt/measures.hpp"

namespace betwixt::v2 {
namespace {

Graph ring_of(std::int64_t first, std::int64_t nodes) {
  std::vector<Edge> edges;
  for (std::int64_t v = 0; v < nodes; ++v) edges.push_back({first + v, first + (v + 1) % nodes});
  return Graph::from_edges(edges);
}

TEST(Analysis, ComparesListsAndResults) {
  const std::vector<double> x = {1, 2, 3, 4};
  const std::vector<double> y = {1, 3, 2, 4};
  EXPECT_DOUBLE_EQ(number(compare(x, y), "pearson"), 0.8);
  EXPECT_DOUBLE_EQ(number(compare(x, y), "kendall"), 4.0 / 6);
  EXPECT_EQ(top(y, 2), (std::vector<std::size_t>{3, 1}));
  EXPECT_THROW(compare(x, std::vector<double>{1, 2, 3, NAN}), BadInput);

  const Figures rings =
      compare(betweenness(ring_of(0, 9)), closeness(ring_of(5, 9)), {.other_column = "reach"});
  EXPECT_EQ(number(rings, "matched"), 4);
  EXPECT_DOUBLE_EQ(number(rings, "l2"), 2 * (8 - 6));
  EXPECT_TRUE(std::isnan(number(rings, "spearman")));
  EXPECT_EQ(number(compare(edge_kpath(ring_of(0, 9)), betweenness(ring_of(5, 9), {.edges = true})),
                   "matched"),
            3);
}

TEST(Analysis, ScalingPredictsARingExactly) {
  const Graph ring = ring_of(0, 101);
  const Scaling found = scaling(shells(ring, {5}));
  EXPECT_EQ(number(found.summary, "l_star"), 50);
  EXPECT_EQ(found.shells.size(), 5U);
  EXPECT_NEAR(found.predicted_betweenness[7], 50 * 49 / 2.0 + 100, 1e-6);
  EXPECT_THROW(scaling(closeness(ring)), BadInput);
}

TEST(Analysis, TheBackboneFormsWhenTheTopNodesJoin) {
  // The top four are two pairs, and the fifth lies between them.
  const std::vector<double> scores = {9, 8, 5, 7, 6, 0, 0, 0};
  const Backbone found = backbone(ring_of(0, 8), scores);
  EXPECT_EQ(found.nodes, (std::vector<Node>{0, 1, 2, 3, 4}));
  EXPECT_EQ(number(found.summary, "percolation_nodes"), 4);
  EXPECT_EQ(found.curves.at("largest_after_attack"),
            (std::vector<double>{8, 7, 6, 4, 3, 3, 2, 1, 0}));
  EXPECT_THROW(backbone(ring_of(0, 8), scores, {}, {.cancelled = [] { return true; }}), Cancelled);
  EXPECT_THROW(backbone(ring_of(0, 9), scores), BadInput);
  EXPECT_EQ(backbone(ring_of(0, 8), scores, {.share = 0.5}).nodes, (std::vector<Node>{0, 1, 3, 4}));
  EXPECT_THROW(backbone(ring_of(0, 8), scores, {.share = 0}), BadInput);
}

TEST(Analysis, AnAttackHalvesARingAgainAndAgain) {
  const Result found = attack(ring_of(0, 8));
  EXPECT_TRUE(std::ranges::equal(found.nodes(), std::array{1, 0, 3, 0, 2, 0, 4, 0}));
  EXPECT_TRUE(std::ranges::equal(found.curve("largest_component"), std::array{8, 7, 3, 3, 1}));
  int asked = 0;
  EXPECT_THROW(attack(ring_of(0, 2000), {}, {.cancelled = [&] { return ++asked > 3; }}), Cancelled);
}

TEST(Analysis, CommunitiesPartTwoTrianglesAtTheirBridge) {
  const std::vector<Edge> edges = {{0, 1}, {1, 2}, {0, 2}, {2, 3, 4}, {3, 4}, {4, 5}, {3, 5}};
  const Graph graph = Graph::from_edges(edges, {.weighted = true});
  const Result found = communities(graph);
  EXPECT_TRUE(std::ranges::equal(found.nodes("community"), std::array{0, 0, 0, 1, 1, 1}));
  EXPECT_EQ(found.edges("removal_step")[3], 1);
  EXPECT_DOUBLE_EQ(number(found.findings(), "modularity"), 6.0 / 7 - 0.5);
  EXPECT_DOUBLE_EQ(number(communities(graph, {.strengths = true}).findings(), "modularity"),
                   6 / 6.25 - 0.5);
  EXPECT_THROW(communities(graph, {.count = 7}), BadInput);
}

}  // namespace
}  // namespace betwixt::v2
