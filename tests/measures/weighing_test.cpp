// Trips and decay, and the edges of weighing. The tests of betweenness and of each search draw
// weights for the nodes themselves.
#include "measures/weighing.hpp"

#include <cmath>
#include <numeric>

#include "helpers/all_pairs.hpp"
#include "helpers/forced.hpp"
#include "helpers/naive_weights.hpp"

namespace betwixt::testing {
namespace {

const Graph& path() {
  static const Graph graph = graph_of(4, false, {{0, 1}, {1, 2}, {2, 3}});
  return graph;
}

Values betweenness(const Graph& graph, const BetweennessOptions& options) {
  return column(compute(graph, options).scores.nodes, "betweenness");
}

TEST(Weighing, GivesTheWorkedExamples) {
  EXPECT_EQ(betweenness(path(), {.node_weights = {{1, 2, 3, 4}}}), (Values{0, 7, 12, 0}));
  EXPECT_EQ(betweenness(path(), {.trips = {{{0, 2, 10}}}}), (Values{0, 10, 0, 0}));
  EXPECT_TRUE(close(betweenness(path(), {.decay = "power:1"}), {0, 5.0 / 6, 5.0 / 6, 0}));
  EXPECT_EQ(betweenness(path(), {.node_weights = Values(4, 3)}), (Values{0, 18, 18, 0}));
}

TEST(Weighing, TripsAndDecayEqualTheReferenceUnderEverySearch) {
  unsigned seed = 0;
  for (const std::string search :
       {"multi-source-bfs", "topological", "single-source", "label-correcting",
        "label-correcting:scattered", "bellman-ford", "phast"}) {
    for (int trial = 0; trial < 90; ++trial, ++seed) {
      SCOPED_TRACE(seed);
      const bool plain = search == "multi-source-bfs" || search == "topological" ||
                         (search == "single-source" && seed % 4 < 2);
      const bool directed = search == "topological" || seed % 2 == 0;
      const Graph graph =
          seed % 5 == 0 ? street_map(seed, directed, plain ? Lengths::none : Lengths::thirds, 80)
                        : random_graph(seed, directed, !plain, 90);
      BetweennessOptions options = random_options(graph, seed);
      if (search == "phast" || search == "topological") options.cutoff = no_cutoff;
      if (seed % 3 != 0 || search == "topological")
        options.trips = random_trips(graph.nodes(), seed);
      if (seed % 3 != 1 && search != "topological")
        options.decay = std::array{"exp:0.04", "exp:3", "power:1", "power:2.5"}.at(seed / 3 % 4);
      Context context = context_for(seed);
      context.lanes = std::array{0U, 2U, 8U, 0U, 32U}.at(seed / 2 % 5);
      // A graph without edges has no lengths, and so not every method.
      Forced method = graph.arcs() == 0 ? Forced() : by(search);
      if (search == "topological") method.reductions = Reductions();
      expect_reference(graph, options, context, method);
    }
  }
}

TEST(Weighing, TripsConserveFlowOrAreCountedAsLeftOut) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed, true, seed % 2 == 0, 80);
    std::vector<Trip> trips = random_trips(graph.nodes(), seed);
    for (Trip& trip : trips) trip.amount = std::ceil(std::log2(2 + trip.amount));
    const AllPairs pairs(graph);
    Values starting(graph.nodes());
    Values ending(graph.nodes());
    double left_out = 0;
    for (const auto& [origin, destination, amount] : trips) {
      if (pairs.paths(origin, destination) == 0) left_out += amount;
      if (!pairs.within(origin, destination, no_cutoff)) continue;
      starting[origin] += amount;
      ending[destination] += amount;
    }
    const Scores found = compute(graph, BetweennessOptions{.edges = true, .trips = trips}).scores;
    Values leaving(graph.nodes());
    Values arriving(graph.nodes());
    graph.each_edge([&](Node tail, Node head, Arc arc) {
      leaving[tail] += found.edges[0].values[arc];
      arriving[head] += found.edges[0].values[arc];
    });
    for (Node v = 0; v < graph.nodes(); ++v) {
      starting[v] += found.nodes[0].values[v];
      ending[v] += found.nodes[0].values[v];
    }
    EXPECT_TRUE(close(leaving, starting));
    EXPECT_TRUE(close(arriving, ending));
    EXPECT_EQ(found.findings.real("trips_without_path"), left_out);
    EXPECT_EQ(found.warnings.empty(), left_out == 0 && starting != Values(graph.nodes()));
  }
}

TEST(Weighing, TwinsOfAnyWeightMergeUnlessEdgesAreScored) {
  std::vector<Edge> edges;
  for (Node v = 3; v < 12; ++v) edges.insert(edges.end(), {{v, 0}, {v, 1}, {v, v % 2 * 2}});
  const Graph graph = graph_of(12, false, edges);
  Values weights(12);
  std::iota(weights.begin(), weights.end(), 0.5);
  const Forced method = by("direction-optimizing-bfs");
  EXPECT_EQ(expect_reference(graph, {.node_weights = weights}, {}, method),
            "blocks, twins, one end, ball order, search by levels");
  EXPECT_EQ(expect_reference(graph, {.edges = true, .source_weights = weights}, {}, method),
            "blocks, ball order, search by levels");
}

TEST(Weighing, TheSweepIsFromTheFewerEnds) {
  for (const bool directed : {false, true}) {
    HeldGraph held = HeldGraph::whole({}, ring_with_chords(50, directed));
    Values few(50);
    few[3] = few[9] = 2;
    EXPECT_EQ(work_of(BetweennessOptions{.target_weights = few}, held, {}).sources(),
              (std::vector<Node>{3, 9}));
    EXPECT_EQ(
        work_of(BetweennessOptions{.edges = true, .trips = {{{1, 7}, {2, 7}}}}, held, {}).sources(),
        std::vector<Node>{7});
  }
}

TEST(Weighing, PathCountsMayOverflow) {
  // 4^518 paths. A node of layer i has a quarter of each pair of an earlier and a later one.
  constexpr Node count = 520;
  Values weights(std::size_t{4} * count);
  weights.front() = 1e-6;
  weights.back() = 3;
  weights[4 * 300] = 1e6;
  Values by_weights;
  Values by_trip;
  for (Node v = 0; v < weights.size(); ++v) {
    const Node layer = v / 4;
    const bool inner = layer > 0 && layer < count - 1;
    by_weights.push_back(!inner ? 0 : (3e-6 + (layer < 300 ? 1 : layer > 300 ? 3e6 : 0)) / 4);
    by_trip.push_back(inner ? 2 * std::exp(-519.0 / 100) : 0);
  }
  const Graph graph = layers(count, 4);
  EXPECT_TRUE(close(betweenness(graph, {.node_weights = weights}), by_weights));
  EXPECT_TRUE(
      close(betweenness(graph, {.trips = {{{0, 4 * count - 1, 8}}}, .decay = "exp:100"}), by_trip));
}

TEST(Weighing, ADissectionTakesWeightsOfAnySize) {
  const Graph graph = street_map(1, false, Lengths::whole, 300);
  for (const double unit : {1e-55, 1e50}) {
    Values weights = wide_weights(graph.nodes(), 3);
    for (double& weight : weights) weight *= unit;
    expect_reference(graph, {.edges = true, .node_weights = weights}, {}, by("dissection"));
  }
}

TEST(Weighing, RefusesWhatWouldOverflowAndSaysWhereNothingCounts) {
  EXPECT_THROW(betweenness(path(), {.node_weights = {{1, 2, 3, 1e200}}}), Error);
  EXPECT_THROW(betweenness(path(), {.node_weights = Values(4, 1e-200)}), Error);
  EXPECT_THROW(betweenness(path(), {.trips = {{{0, 2, 1e308}, {0, 2, 1e308}}}}), Error);
  EXPECT_THROW(betweenness(graph_of(2, false, {{0, 1}}, {1e-100}), {.decay = "power:4"}), Error);
  EXPECT_EQ(compute(graph_of(3, false, {{0, 1}, {1, 2}}, {900, 1000}),
                    BetweennessOptions{.decay = "exp:1"})
                .scores.warnings.size(),
            1U);
  for (const BetweennessOptions& options :
       {BetweennessOptions{.normalize = true, .node_weights = Values(4)},
        {.node_weights = {{0, 5, 0, 0}}},
        {.sources = {{2}}, .source_weights = {{1, 1, 0, 1}}},
        {.trips = {{{1, 1, 4}, {0, 3, 0}}}}}) {
    const Scores found = compute(path(), options).scores;
    EXPECT_EQ(column(found.nodes, "betweenness"), Values(4));
    EXPECT_TRUE(found.warnings.at(0).ends_with("so every score is 0"));
  }
}

}  // namespace
}  // namespace betwixt::testing
