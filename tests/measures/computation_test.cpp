#include "measures/computation.hpp"

#include "helpers/graphs.hpp"

namespace betwixt::testing {
namespace {

template <class Options>
void expect_the_same_on_any_threads(const Graph& graph, const Options& options, bool same_bits) {
  SCOPED_TRACE(Options::measure);
  const Scores alone = compute(graph, options).scores;
  for (const unsigned threads : {2U, 5U}) {
    const Result outcome = compute(graph, options, {.threads = threads});
    EXPECT_EQ(outcome.record.run.count("threads"), threads);
    for (const auto part : {&Scores::nodes, &Scores::edges}) {
      ASSERT_EQ((outcome.scores.*part).size(), (alone.*part).size());
      for (const Column& expected : alone.*part) {
        const Values found = column(outcome.scores.*part, expected.name);
        if (same_bits) {
          EXPECT_EQ(found, column(alone.*part, expected.name)) << expected.name;
        } else if (!expected.name.ends_with("stderr")) {
          EXPECT_TRUE(close(found, column(alone.*part, expected.name))) << expected.name;
        }
      }
    }
  }
}

template <class Options>
std::uint64_t pieces_for_workers(const Graph& graph, std::uint64_t workers) {
  const Context context;
  const Definition& definition = *find_definition(Options::measure);
  HeldGraph held = HeldGraph::whole(context.world, graph);
  Computation computation(
      definition, definition.resolve(to_parameters(Options()), GraphFacts::of(held), Notes()), held,
      context);
  const Measure& measure = computation.follow(make_plan(held, computation.work(), context));
  return Pieces(PendingWork(measure.units, {}), measure.grain, workers).count();
}

TEST(Computation, TheDefaultsOnAMillionNodesHaveWorkForAThousandWorkers) {
  const Graph graph = ring_with_chords(1'000'000);
  EXPECT_GE(pieces_for_workers<v2::SampleOptions>(graph, 1000), 1000U);
  EXPECT_GE(pieces_for_workers<v2::KpathOptions>(graph, 1000), 1000U);
  EXPECT_GE(pieces_for_workers<v2::EdgeKpathOptions>(graph, 1000), 1000U);
}

TEST(Computation, PathsGiveTheSameSumsOnAnyThreads) {
  for (const bool directed : {false, true}) {
    for (const bool weighted : {false, true}) {
      const Graph graph = ring_with_chords(600, directed, weighted);
      expect_the_same_on_any_threads(graph, v2::BetweennessOptions{.edges = true}, false);
      expect_the_same_on_any_threads(graph, v2::ClosenessOptions{}, false);
      expect_the_same_on_any_threads(graph, v2::KcentralityOptions{3}, false);
      if (!weighted) expect_the_same_on_any_threads(graph, v2::ShellsOptions{12, true}, false);
      expect_the_same_on_any_threads(graph, v2::SampleOptions{.pivots = 300, .edges = true}, false);
      expect_the_same_on_any_threads(graph, v2::SampleOptions{.method = "adaptive", .pivots = 400},
                                     false);
    }
  }
}

TEST(Computation, WalksAndSamplesGiveTheSameBitsOnAnyThreads) {
  for (const bool directed : {false, true}) {
    const Graph graph = ring_with_chords(600, directed);
    expect_the_same_on_any_threads(graph, v2::SampleOptions{.method = "kadabra", .epsilon = 0.05},
                                   true);
    expect_the_same_on_any_threads(graph, v2::KpathOptions{.walks = 30'000}, true);
    expect_the_same_on_any_threads(ring_with_chords(600, directed, true),
                                   v2::KpathOptions{.walks = 30'000}, true);
    expect_the_same_on_any_threads(graph, v2::KpathOptions{.exact = true}, false);
    expect_the_same_on_any_threads(graph, v2::EdgeKpathOptions{.walks = 20'000}, true);
    expect_the_same_on_any_threads(graph, v2::EdgeKpathOptions{.walks = 9'000, .repeats = 2}, true);
    // Its later epochs are long enough for every thread to get some.
    expect_the_same_on_any_threads(
        graph, v2::EdgeKpathOptions{.method = "werw", .walks = 9'000, .epoch_growth = 0.2}, true);
  }
}

TEST(Computation, AnEdgeThatCanBeLostInATieEarnsAWarning) {
  const auto warns = [](double step, Node steps, const v2::BetweennessOptions& options) {
    // A long way leads to a square whose sides differ by its shortest edge.
    std::vector<Edge> edges = {{0, 1}, {1, 2}, {0, 3}, {3, 2}};
    Values lengths = {1, 1, 1, 2};
    for (Node v = 4; v < 4 + steps; ++v) {
      edges.push_back({v == 4 ? 0 : v - 1, v});
      lengths.push_back(step);
    }
    return !compute(graph_of(4 + steps, false, edges, lengths), options, {.threads = 2})
                .scores.warnings.empty();
  };
  EXPECT_TRUE(warns(1e12, 1, {}));
  EXPECT_TRUE(warns(1e12, 1, {.cutoff = 1e13}));
  EXPECT_FALSE(warns(1e12, 1, {.cutoff = 10}));
  EXPECT_TRUE(warns(1e8, 200, {.cutoff = 1e13}));
  EXPECT_FALSE(warns(1e8, 50, {.cutoff = 1e13}));
}

}  // namespace
}  // namespace betwixt::testing
