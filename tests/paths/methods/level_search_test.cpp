// The search by levels, with its DAG arcs kept and without.
#include "helpers/forced.hpp"

#include "graph/generators.hpp"
#include "measures/estimate.hpp"
#include "measures/kcentrality.hpp"
#include "measures/sample.hpp"
#include "measures/shells.hpp"

namespace betwixt::testing {
namespace {

Graph small_world(Node nodes, double degree, bool directed) {
  return generate({.name = directed ? "er" : "social",
                   .nodes = nodes,
                   .degree = degree,
                   .directed = directed})
      .graph;
}

void expect_same(const Scores& found, const Scores& expected) {
  for (const auto part : {&Scores::nodes, &Scores::edges}) {
    ASSERT_EQ((found.*part).size(), (expected.*part).size());
    for (const Column& one : expected.*part) {
      // An error is a difference, which is mostly rounding where it is small.
      if (one.name.ends_with("stderr")) continue;
      EXPECT_TRUE(close(column(found.*part, one.name), column(expected.*part, one.name)))
          << one.name;
    }
  }
}

TEST(LeanSearch, EqualsTheReference) {
  for (unsigned seed = 0; seed < 240; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed, seed % 2 == 1, false, 100);
    Context context = context_for(seed);
    context.lanes = std::array{0U, 0U, 1U, 8U, 16U}.at(seed % 5);
    EXPECT_TRUE(names(expect_reference(graph, random_options(graph, seed), context,
                                       by("direction-optimizing-bfs:lean")),
                      "lean search"));
  }
}

/// The single-source search shares no code with it, and is held to the reference elsewhere. These
/// graphs have levels of many ranges, wide ones to pull, and narrow ones after them.
TEST(LeanSearch, ServesEveryMeasureOnWideLevels) {
  unsigned seed = 0;
  for (const bool directed : {false, true}) {
    const Graph graph = small_world(900, 14, directed);
    const auto check = [&](const auto& options, bool may_keep_dag_arcs = true) {
      SCOPED_TRACE(seed);
      const Scores expected = compute_by(by("single-source"), graph, options, {}).scores;
      for (const std::string search :
           {"direction-optimizing-bfs:lean", "direction-optimizing-bfs"}) {
        if (search == "direction-optimizing-bfs" && !may_keep_dag_arcs) continue;
        expect_same(compute_by(by(search), graph, options, context_for(seed++)).scores, expected);
      }
    };
    check(BetweennessOptions{});
    check(BetweennessOptions{.edges = true, .stress = true});
    check(BetweennessOptions{.decay = "exp:2"});
    check(KcentralityOptions{.k = 3});
    check(ShellsOptions{.L = 3, .edges = true});
    check(ShellsOptions{.edges = true, .radii = Values{2, 4}}, false);
    if (!directed) check(SampleOptions{.method = "linear", .pivots = 100});
    check(SampleOptions{.pivots = 100, .edges = true});
    check(EstimateOptions{.pivots = 100, .edges = true});
  }
}

TEST(LeanSearch, IsChosenWhereTheDagArcsDoNotFit) {
  const Graph graph = small_world(3000, 300, false);
  const BetweennessOptions options{.sources = std::vector<Node>{1, 50, 700, 900, 2999}};
  const Outcome ample = compute_by({}, graph, options, {.threads = 4});
  const Outcome tight = compute_by({}, graph, options, {.threads = 4, .memory = {12U << 20U}});
  EXPECT_FALSE(names(ample.strategy, "lean search"));
  EXPECT_TRUE(names(tight.strategy, "lean search"));
  expect_same(tight.scores, ample.scores);
}

/// Within a cutoff only the search can tell. One source's DAG arcs alone take 16 bytes for each of
/// these 600 × 600 edges, which is more than there is.
TEST(LeanSearch, TakesOverFromASearchThatRunsOutOfMemory) {
  const Node width = 600;
  std::vector<Edge> edges;
  for (Node a = 1; a <= width; ++a) {
    edges.push_back({0, a});
    for (Node b = 1; b <= width; ++b) edges.push_back({a, width + b});
  }
  const Outcome found = compute_by(by("multi-source-bfs"), graph_of(2 * width + 1, true, edges),
                                   BetweennessOptions{.cutoff = 2}, {.memory = {4U << 20U}});
  EXPECT_TRUE(names(found.strategy, "breadth-first search, then lean search"));
  Values expected(2 * width + 1);
  std::fill_n(expected.begin() + 1, width, 1);
  EXPECT_TRUE(close(column(found.scores.nodes, "betweenness"), expected));
}

}  // namespace
}  // namespace betwixt::testing
