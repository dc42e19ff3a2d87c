// Counts of paths on both sides of what 16 and 24 bits hold.
#include <numeric>

#include "helpers/forced.hpp"

namespace betwixt::testing {
namespace {

/// Each layer has edges to all of the next, so the count of paths is a product of `widths`.
Graph layers_of(const std::vector<Node>& widths, bool directed, Node copies = 1) {
  std::vector<Edge> edges;
  Node first = 0;
  for (Node copy = 0; copy < copies; ++copy) {
    for (std::size_t i = 0; i < widths.size(); first += widths[i++]) {
      for (Node a = 0; i + 1 < widths.size() && a < widths[i]; ++a) {
        for (Node b = 0; b < widths[i + 1]; ++b)
          edges.push_back({first + a, first + widths[i] + b});
      }
    }
  }
  return graph_of(first, directed, edges);
}

Forced breadth_first(bool twins, const std::string& search = "multi-source-bfs",
                     bool one_end = false) {
  return {Reductions{.twins = twins, .one_end = one_end, .order = SourceOrder::by_label}, search};
}

TEST(ShortCounts, AreExactUpToTheirLimits) {
  // 65,534, 65,535 and 65,536 paths from end to end; then 2²⁴ − 1, 2²⁴, and an odd count above it.
  const std::vector<std::vector<Node>> chains = {
      {1, 2, 7, 31, 151, 1},        {1, 3, 5, 17, 257, 1},          {1, 16, 16, 16, 16, 1},
      {1, 9, 5, 7, 13, 17, 241, 1}, {1, 16, 16, 16, 16, 16, 16, 1}, {1, 17, 17, 17, 17, 17, 17, 1}};
  unsigned seed = 0;
  for (const std::vector<Node>& widths : chains) {
    const Graph graph = layers_of(widths, true);
    const double paths = std::reduce(widths.begin(), widths.end(), 1.0, std::multiplies());
    SCOPED_TRACE(paths);
    const BetweennessOptions options{.stress = true,
                                     .targets = std::vector<Node>{graph.nodes() - 1}};
    for (const std::string search : {"multi-source-bfs", "direction-optimizing-bfs:lean"}) {
      const Scores found =
          compute_by(breadth_first(false, search), graph, options, context_for(seed++)).scores;
      // Only the first node's paths pass the second layer.
      EXPECT_EQ(column(found.nodes, "stress")[1], paths / widths[1]);
      EXPECT_NEAR(column(found.nodes, "betweenness")[1] * widths[1], 1, 1e-14);
    }
  }
}

TEST(ShortCounts, OverflowInSomeTilesAndNotInOthers) {
  for (unsigned seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    // With twins, a layer is one source.
    const bool twins = seed % 3 == 0;
    std::vector<Node> widths(12 + random() % 14);
    for (Node& width : widths) width = static_cast<Node>(2 + random() % 3);
    const Graph graph = layers_of(widths, seed % 3 == 1, twins ? 3 : 2);
    const std::string strategy =
        expect_reference(graph, {.edges = seed % 2 == 0}, context_for(seed),
                         breadth_first(twins,
                                       std::array{"multi-source-bfs", "direction-optimizing-bfs",
                                                  "direction-optimizing-bfs:lean"}
                                           .at(seed / 6 % 3),
                                       seed % 3 != 1 && seed < 36));
    EXPECT_EQ(static_cast<bool>(names(strategy, "twins")), twins);
  }
}

TEST(ShortCounts, TakeMoreTwinsThanSixteenBitsCount) {
  // Two nodes of a ring also have a crowd of common neighbours.
  const Node ring = 60;
  const Node group = 65'539;
  std::vector<Edge> edges;
  for (Node v = 0; v < ring; ++v) edges.push_back({v, (v + 1) % ring});
  for (Node v = ring; v < ring + group; ++v) edges.insert(edges.end(), {{0, v}, {ring / 2, v}});
  const BetweennessOptions options{.targets = std::vector<Node>{0}};
  const Scores found =
      compute_by(breadth_first(true), graph_of(ring + group, false, edges), options, {}).scores;
  // The far node and 13 on each side of it go through the crowd, and the two next as well, but for
  // their one path round the ring. Each pair counts half.
  const double through = 27 + 2.0 * group / (group + 1);
  EXPECT_NEAR(column(found.nodes, "betweenness")[ring] * group, through / 2, 1e-11);
}

}  // namespace
}  // namespace betwixt::testing
