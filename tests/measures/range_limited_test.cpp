#include "paths/range_limited.hpp"

#include "engine/simd.hpp"
#include "helpers/all_pairs.hpp"
#include "helpers/graphs.hpp"

namespace betwixt::testing {
namespace {

struct Distances {
  Values reach, harmonic, closeness;
  double pairs = 0;
  double mean_degree_sum = 0;
};

Distances naive_distances(const Graph& graph, const AllPairs& pairs, double cutoff) {
  const Node n = graph.nodes();
  Distances found{Values(n), Values(n), Values(n)};
  for (Node s = 0; s < n; ++s) {
    double far = 0;
    for (Node t = 0; t < n; ++t) {
      if (s == t || pairs.within(s, t, cutoff))
        found.mean_degree_sum += graph.degree(t) / static_cast<double>(n);
      if (!pairs.within(s, t, cutoff)) continue;
      ++found.reach[s];
      far += pairs.distance(s, t);
      found.harmonic[s] += 1 / pairs.distance(s, t);
    }
    if (far > 0) found.closeness[s] = found.reach[s] * found.reach[s] / far / (n - 1);
    found.pairs += found.reach[s];
  }
  return found;
}

TEST(Closeness, EqualsTheReference) {
  unsigned seed = 0;
  for (const std::string& target : simd_targets()) {
    use_simd(target);
    for (int trial = 0; trial < 40; ++trial, ++seed) {
      SCOPED_TRACE(seed);
      const Graph graph = random_graph(seed, seed % 2 == 1, seed % 4 >= 2, trial == 0 ? 700 : 90);
      const double cutoff = seed % 3 == 0 ? INFINITY : (1 + seed % 5) * (graph.weighted ? 0.1 : 1);
      const Setting setting = Setting::replicated(World(), graph);
      const Scores found = finish(setting, closeness(setting, cutoff));
      const Distances expected = naive_distances(graph, AllPairs(graph), cutoff);
      EXPECT_TRUE(close(column(found.nodes, "closeness"), expected.closeness));
      EXPECT_TRUE(close(column(found.nodes, "harmonic"), expected.harmonic));
      EXPECT_EQ(column(found.nodes, "reach"), expected.reach);
    }
  }
  use_simd("auto");
}

TEST(KCentralities, EqualTheReference) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed, seed % 2 == 1, seed % 4 >= 2, 90);
    const double k = (1 + seed % 5) * (graph.weighted ? 0.1 : 1);
    const Setting setting = Setting::replicated(World(), graph);
    const Scores found = finish(setting, k_centralities(setting, k));
    const AllPairs pairs(graph);
    const Distances expected = naive_distances(graph, pairs, k);
    const double n = graph.nodes();
    const auto stress = [&](Node s, Node t) {
      return pairs.within(s, t, k) && n > 2 ? n / (n - 2) / expected.pairs : 0;
    };
    EXPECT_TRUE(close(column(found.nodes, "k_stress"), pairs.node_sums(stress, false)));
    EXPECT_TRUE(close(
        column(found.nodes, "k_betweenness"),
        pairs.node_sums([&](Node s, Node t) { return stress(s, t) / pairs.paths(s, t); }, false)));
    EXPECT_TRUE(close(column(found.nodes, "k_closeness"), expected.closeness));
    EXPECT_EQ(column(found.nodes, "reach"), expected.reach);
    EXPECT_NEAR(found.findings.real("mean_degree_sum"), expected.mean_degree_sum, 1e-9);
  }
}

TEST(Shells, EqualTheReferenceAtEachLength) {
  for (unsigned seed = 0; seed < 96; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed, seed % 2 == 1, false, 80);
    const ShellOptions options{seed % 3 == 0 ? 1000000000 : 1 + seed % 4, true, seed % 8 >= 4};
    Setting setting = Setting::replicated(World(), graph);
    setting.lanes = 8U << (seed / 8 % 4);
    const auto measure = shells(setting, options);
    const Scores found = finish(setting, measure);
    const AllPairs pairs(graph);
    Values total(graph.nodes());
    for (std::size_t row = 0; row <= found.node_shells[0].rows && row < options.depth; ++row) {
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
