// Each search, forced on, under each measure that can have it.
#include <cmath>

#include "helpers/all_pairs.hpp"
#include "helpers/forced.hpp"
#include "measures/sample.hpp"

namespace betwixt::testing {
namespace {

class EachSearch : public ::testing::TestWithParam<std::string> {
 protected:
  static Graph graph_for(unsigned seed, bool directed) {
    const bool any = GetParam() == "single-source" || GetParam() == "label-correcting";
    const auto lengths =
        static_cast<Lengths>(any ? seed % kinds_of_lengths : 1 + seed % (kinds_of_lengths - 1));
    if (seed % 3 == 0) return street_map(seed, directed, lengths, 80);
    return random_graph(seed, directed, true, 100);
  }
};

TEST_P(EachSearch, GivesBetweenness) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = graph_for(seed, seed % 2 == 0);
    BetweennessOptions options = random_options(graph, seed);
    if (GetParam() == "phast") options.cutoff = no_cutoff;
    Forced method = by(GetParam());
    if (!method.reductions && !graph.weighted && GetParam() == "label-correcting")
      method.reductions = Reductions();
    expect_reference(graph, options, context_for(seed), method);
  }
}

TEST_P(EachSearch, GivesEstimatesAndTheirErrors) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const bool linear = seed % 4 == 0;
    const Graph graph = graph_for(seed, seed % 2 == 1);
    const double count = std::min(20U, graph.nodes() - 1);
    if (count < 2) continue;
    const SampleOptions options{.method = linear ? "linear" : "uniform",
                                .pivots = static_cast<std::uint64_t>(count),
                                .seed = seed};
    const Scores found = compute_by(by(GetParam()), graph, options, context_for(seed)).scores;
    const AllPairs pairs(graph);
    const double scale = graph.nodes() * (graph.directed ? 1 : 0.5);
    Values means(graph.nodes());
    Values squares(graph.nodes());
    for (const Node s : found.pivots) {
      for (Node v = 0; v < graph.nodes(); ++v) {
        double gain = 0;
        for (Node t = 0; t < graph.nodes() && v != s; ++t) {
          if (t == v || !pairs.within(s, t, no_cutoff) || pairs.paths_through(s, v, t) == 0)
            continue;
          gain += scale * pairs.paths_through(s, v, t) / pairs.paths(s, t) *
                  (linear ? 2 * pairs.distance(s, v) / pairs.distance(s, t) : 1);
        }
        means[v] += gain / count;
        squares[v] += gain * gain / count;
      }
    }
    EXPECT_TRUE(close(column(found.nodes, "betweenness"), means));
    const Values errors = column(found.nodes, "betweenness_stderr");
    for (Node v = 0; v < graph.nodes(); ++v)
      EXPECT_NEAR(errors[v] * errors[v] * (count - 1), squares[v] - means[v] * means[v],
                  1e-9 * squares[v]);
  }
}

TEST_P(EachSearch, RefusesALengthThatVanishes) {
  const Graph graph = graph_of(3, true, {{0, 1}, {1, 2}}, {1, 1e-20});
  EXPECT_THROW(compute_by(by(GetParam()), graph, BetweennessOptions(), {}), Error);
}

TEST_P(EachSearch, TakesLengthsBelowTheNormalNumbers) {
  const Graph graph = graph_of(5, true, {{0, 1}, {0, 2}, {1, 2}}, {6e-309, 9e-309, 1e-309});
  const Scores found = compute_by(by(GetParam()), graph, BetweennessOptions(), {}).scores;
  EXPECT_EQ(column(found.nodes, "betweenness"), (Values{0, 1, 0, 0, 0}));
}

TEST_P(EachSearch, WarnsOfPathsThatAreLongBesideAnEdge) {
  const auto warnings = [](bool in_a_row) {
    const Graph graph = graph_of(
        5, true, {{0, 1}, {in_a_row ? 1U : 2U, in_a_row ? 2U : 1U}, {3, 4}}, {6e9, 6e9, 1});
    return compute_by(by(GetParam()), graph, BetweennessOptions(), {}).scores.warnings.size();
  };
  EXPECT_EQ(warnings(true), 1U);
  EXPECT_EQ(warnings(false), 0U);
}

TEST_P(EachSearch, CountsPastADouble) {
  const Node count = 700;
  const BetweennessOptions options{.sources = std::vector<Node>{0}};
  const Scores found = compute_by(by(GetParam()), layers(count, 3, 0.1), options, {}).scores;
  Values expected(3);
  for (Node v = 3; v < 3 * count; ++v) expected.push_back(count - 1 - std::floor(v / 3.0));
  EXPECT_TRUE(close(column(found.nodes, "betweenness"), expected));
}

INSTANTIATE_TEST_SUITE_P(Searches, EachSearch,
                         ::testing::Values("single-source", "bellman-ford", "phast",
                                           "label-correcting", "label-correcting:scattered"));

TEST(Searches, ADenseGraphLosesItsNeedlessArcs) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::vector<Edge> edges(2000);
    Values lengths;
    for (Edge& edge : edges) {
      edge = {static_cast<Node>(random() % 140), static_cast<Node>(random() % 140)};
      lengths.push_back(0.1 * static_cast<double>(1 + random() % 30));
    }
    const Graph graph = graph_of(140, seed % 2 == 0, edges, lengths);
    const BetweennessOptions options{.edges = true, .cutoff = seed % 3 == 0 ? 0.9 : no_cutoff};
    EXPECT_TRUE(names(expect_reference(graph, options, context_for(seed)), "fewer arcs"));
  }
}

TEST(Searches, TheWeightedSearchTakesScatteredLanesApartMidway) {
  const Graph graph = street_map(10, true, Lengths::thirds, 4000);
  std::vector<Node> sources;
  for (Node v = 0; v < graph.nodes(); v += 47) sources.push_back(v);
  const BetweennessOptions options{.edges = true, .sources = sources};
  const Scores expected = compute_by(by("single-source"), graph, options, {}).scores;
  const Scores found = compute_by(by("label-correcting"), graph, options, {}).scores;
  EXPECT_TRUE(close(column(found.edges, "betweenness"), column(expected.edges, "betweenness")));
}

}  // namespace
}  // namespace betwixt::testing
