#include "measures/closeness.hpp"

#include "helpers/all_pairs.hpp"
#include "helpers/forced.hpp"
#include "measures/kcentrality.hpp"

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

/// Goes through the searches that the graph and the cutoff allow, and the program's own choice.
Forced method_for(const Graph& graph, double cutoff, unsigned seed) {
  std::vector<Forced> methods = {{}};
  if (cutoff == no_cutoff) methods.push_back(by("phast"));
  if (graph.weighted)
    methods.insert(methods.end(), {by("single-source"), by("bellman-ford"), by("label-correcting"),
                                   by("label-correcting:scattered")});
  return methods[std::mt19937(seed)() % methods.size()];
}

TEST(Closeness, EqualsTheReference) {
  unsigned seed = 0;
  for (const std::string& target : Simd::available()) {
    for (int trial = 0; trial < 120; ++trial, ++seed) {
      SCOPED_TRACE(seed);
      const Graph graph = random_graph(seed, seed % 2 == 1, seed % 4 >= 2, trial == 0 ? 700 : 90);
      const double cutoff = seed % 3 == 0 ? INFINITY : (1 + seed % 5) * (graph.weighted ? 0.1 : 1);
      const std::string direction = seed % 7 < 3 ? "in" : "out";
      const Scores found =
          compute_by(method_for(graph, cutoff, seed), graph, ClosenessOptions{cutoff, direction},
                     {.threads = 2, .simd = Simd(target)})
              .scores;
      const Graph followed = direction == "in" ? reversed(graph) : graph;
      const Distances expected = naive_distances(followed, AllPairs(followed), cutoff);
      EXPECT_TRUE(close(column(found.nodes, "closeness"), expected.closeness));
      EXPECT_TRUE(close(column(found.nodes, "harmonic"), expected.harmonic));
      EXPECT_EQ(column(found.nodes, "reach"), expected.reach);
    }
  }
}

TEST(KCentralities, EqualTheReference) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed, seed % 2 == 1, seed % 4 >= 2, 90);
    const double k = (1 + seed % 5) * (graph.weighted ? 0.1 : 1);
    const std::string direction = seed % 7 < 3 ? "in" : "out";
    const Scores found = compute_by(graph.weighted || seed % 8 < 4 ? method_for(graph, k, seed)
                                                                   : by("single-source"),
                                    graph, KcentralityOptions{k, direction}, {.threads = 2})
                             .scores;
    const AllPairs pairs(graph);
    const Graph followed = direction == "in" ? reversed(graph) : graph;
    const Distances expected = naive_distances(followed, AllPairs(followed), k);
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

}  // namespace
}  // namespace betwixt::testing
