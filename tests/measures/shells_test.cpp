#include "measures/shells.hpp"

#include "helpers/all_pairs.hpp"
#include "helpers/graphs.hpp"
#include "measures/computation.hpp"

namespace betwixt::testing {
namespace {

TEST(Shells, EqualTheReferenceAtEachLength) {
  for (unsigned seed = 0; seed < 96; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed, seed % 2 == 1, false, 80);
    const std::uint64_t depth = seed % 3 == 0 ? 1000000000 : 1 + seed % 4;
    const ShellsOptions options{depth, true, seed % 8 >= 4};
    const Scores found =
        compute(graph, options, {.threads = 2, .lanes = 8U << (seed / 8 % 4)}).scores;
    const AllPairs pairs(graph);
    Values total(graph.nodes());
    for (std::size_t row = 0; row <= found.node_shells[0].rows && row < depth; ++row) {
      const auto stress = [&](Node s, Node t) {
        return pairs.distance(s, t) != static_cast<double>(row + 1) ? 0 : graph.directed ? 1 : 0.5;
      };
      const auto share = [&](Node s, Node t) { return stress(s, t) / pairs.paths(s, t); };
      Values sizes(graph.nodes());
      for (Node s = 0; s < graph.nodes(); ++s) {
        for (Node t = 0; t < graph.nodes(); ++t) sizes[s] += stress(s, t) > 0 ? 1 : 0;
      }
      ASSERT_EQ(sizes == Values(graph.nodes()), row == found.node_shells[0].rows);
      if (row == found.node_shells[0].rows) break;
      const Values between = pairs.node_sums(share, options.endpoints);
      EXPECT_TRUE(close(found.node_shells[0].row(row), between));
      EXPECT_TRUE(close(found.node_shells[1].row(row), pairs.node_sums(stress, options.endpoints)));
      EXPECT_TRUE(close(found.node_shells[2].row(row), sizes));
      EXPECT_TRUE(close(found.edge_shells[0].row(row), pairs.edge_sums(share)));
      EXPECT_TRUE(close(found.edge_shells[1].row(row), pairs.edge_sums(stress)));
      for (Node v = 0; v < graph.nodes(); ++v) total[v] += between[v];
    }
    EXPECT_TRUE(close(column(found.nodes, "betweenness"), total));
  }
}

}  // namespace
}  // namespace betwixt::testing
