#include <cmath>

#include "graph/generators.hpp"
#include "helpers/forced.hpp"
#include "measures/shells.hpp"

namespace betwixt::testing {
namespace {

/// With whichever reductions the options allow, by the seed.
Forced dissection(const Graph& graph, const BetweennessOptions& options, unsigned seed) {
  Forced method = by_dissection(graph, ends_are_alike(options), seed);
  Reductions& reductions = method.reductions.value();
  reductions.blocks = (!graph.directed || reductions.undirected) && seed % 5 < 3 &&
                      !options.stress && options.cutoff == no_cutoff && !options.decay;
  return method;
}

void expect_dissection(const Graph& graph, unsigned seed) {
  BetweennessOptions options = random_options(graph, seed);
  std::mt19937 random(seed);
  const Values radii = some_distances(graph, 2, seed);
  options.cutoff = radii.front();
  if (random() % 2 != 0) options.cutoff = no_cutoff;
  if (random() % 2 == 0) {
    options.decay = random() % 2 == 0
                        ? fmt::format("exp:{}", radii.back() / (seed % 3 == 0 ? 20 : 1))
                        : fmt::format("power:{}", std::array{1.0, 0.0, 2.5, 9.0}[random() % 4]);
  }
  const std::string strategy =
      expect_reference(graph, options, context_for(seed), dissection(graph, options, seed));
  EXPECT_TRUE(names(strategy, "order, dissection"));
}

TEST(Dissection, EqualsTheReferenceOnSmallGraphsOfAllKinds) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    expect_dissection(random_graph(seed, seed % 2 == 1, seed % 4 >= 2, 60), seed);
  }
}

/// These are large enough to have cells, in which lanes merge.
TEST(Dissection, EqualsTheReferenceOnStreets) {
  for (unsigned seed = 0; seed < 210; ++seed) {
    SCOPED_TRACE(seed);
    Graph graph =
        street_map(seed, seed % 5 < 2, static_cast<Lengths>(seed % kinds_of_lengths), 170);
    graph.directed |= seed % 10 == 2;
    expect_dissection(graph, seed);
  }
}

TEST(Dissection, EqualsTheSweepOnLargerStreetsInAnyMemory) {
  for (unsigned seed = 0; seed < 3 * kinds_of_lengths; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph =
        street_map(seed + 4, seed % 2 == 0, static_cast<Lengths>(seed % kinds_of_lengths), 1500);
    BetweennessOptions options{.edges = true, .stress = seed % 3 == 0};
    const Values radii = some_distances(graph, 4, seed);
    if (seed % 4 >= 2) options.cutoff = radii.back();
    if (seed / kinds_of_lengths == 1) options.decay = fmt::format("exp:{}", radii.back());
    if (seed / kinds_of_lengths == 2) options.decay = fmt::format("power:{}", 1 + seed % 5);
    Forced method = dissection(graph, options, 1);
    method.sources_per_unit = 2048;
    Context context = context_for(seed * 3);
    const Scores expected =
        compute_by({Reductions(), "single-source"}, graph, options, context).scores;
    for (const std::uint64_t mebibytes : {1000U, 3U}) {
      context.memory.limit = mebibytes << 20U;
      const Outcome found = compute_by(method, graph, options, context);
      EXPECT_TRUE(names(found.strategy, "order, dissection"));
      for (const Column& nodes : expected.nodes)
        EXPECT_TRUE(close(column(found.scores.nodes, nodes.name),
                          column(expected.nodes, nodes.name), 1e-11));
      for (const Column& edges : expected.edges)
        EXPECT_TRUE(close(column(found.scores.edges, edges.name),
                          column(expected.edges, edges.name), 1e-11));
    }
  }
}

/// A run that began by dissection may be finished by any sweep, on the same plan.
TEST(Dissection, SweepsFollowItsPlansFromOneEnd) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const bool weighted = seed % 2 == 0;
    const Graph graph = street_map(seed, false, weighted ? Lengths::tenths : Lengths::none, 60);
    BetweennessOptions options{.edges = true, .endpoints = seed % 7 < 3, .stress = true};
    if (seed % 5 != 0) options.cutoff = some_distances(graph, 1, seed).front();
    if (seed % 5 < 2) options.decay = "exp:3";
    const std::array methods = {
        "single-source", "label-correcting", weighted ? "bellman-ford" : "multi-source-bfs",
        weighted ? "label-correcting:scattered" : "direction-optimizing-bfs"};
    expect_reference(graph, options, context_for(seed),
                     {Reductions{.one_end = true, .order = SourceOrder::dissection},
                      methods.at(seed / 2 % 4), 20});
  }
}

/// Leaves the method to the selector.
const Forced in_its_order{Reductions{.order = SourceOrder::dissection}};

/// 3^700 paths are too many for a double, but not for its whole range. 3^1400 are too many for
/// that, so some units are swept. With 3^3000, even a single shortcut has too many.
TEST(Dissection, CountsPastADoubleStayRight) {
  for (const auto& [count, dissected] : {std::pair(700U, true), {1400U, true}, {3000U, false}}) {
    const Outcome found = compute_by(dissected ? by("dissection") : in_its_order,
                                     layers(count, 3, 1.0 / 3), BetweennessOptions(), {});
    Values expected;
    for (Node v = 0; v < 3 * count; ++v)
      expected.push_back(3.0 * std::floor(v / 3.0) * (count - 1 - std::floor(v / 3.0)));
    EXPECT_TRUE(close(column(found.scores.nodes, "betweenness"), expected));
    EXPECT_EQ(static_cast<bool>(names(found.strategy, "order, dissection")), dissected);
  }
}

/// For stress, 3^600 paths are past what the dissection takes on, so the sweep does the first
/// units.
TEST(Dissection, AUnitWhoseCountsOverflowIsSwept) {
  const Node count = 600;
  const Outcome found =
      compute_by(by("dissection"), layers(count, 3), BetweennessOptions{.stress = true}, {});
  Values betweenness;
  Values stress;
  for (Node v = 0; v < 3 * count; ++v) {
    const double before = std::floor(v / 3.0);
    const double after = count - 1 - before;
    betweenness.push_back(3 * before * after);
    stress.push_back(9 * (std::pow(3, before) - 1) / 2 * (std::pow(3, after) - 1) / 2);
  }
  EXPECT_TRUE(names(found.strategy, "order, dissection, then single-source search"));
  EXPECT_TRUE(close(column(found.scores.nodes, "betweenness"), betweenness));
  EXPECT_TRUE(close(column(found.scores.nodes, "stress"), stress));
}

/// Only layers that are 570 or more apart have too many paths between them.
TEST(Dissection, ABandWhoseCountsOverflowIsSweptAndNoneTwice) {
  const Node count = 600;
  const Outcome found = compute_by(by("dissection"), layers(count, 3),
                                   ShellsOptions{.radii = Values{2, no_cutoff}}, {});
  Values within_two;
  Values betweenness;
  Values reach;
  for (Node v = 0; v < 3 * count; ++v) {
    const double before = std::floor(v / 3.0);
    const double after = count - 1 - before;
    within_two.push_back(before > 0 && after > 0 ? 3 : 0);
    betweenness.push_back(3 * before * after);
    reach.push_back(3 * after);
  }
  EXPECT_TRUE(names(found.strategy, "order, dissection, then single-source search"));
  EXPECT_TRUE(close(column(found.scores.nodes, "betweenness_within_2"), within_two));
  EXPECT_TRUE(close(column(found.scores.nodes, "betweenness"), betweenness));
  EXPECT_EQ(column(found.scores.nodes, "reach_within_inf"), reach);
}

/// Two ways from 0 to 3, of which the one by 2 is longer by `excess`, and apart from them one long
/// edge.
Graph diamond(double side, double excess, double far) {
  return graph_of(6, false, {{0, 1}, {1, 3}, {0, 2}, {2, 3}, {4, 5}},
                  {side, 2 * side, 2 * side, side * (1 + 3 * excess), far});
}

TEST(Dissection, KeepsTheTieRuleOnShortPathsBesideLongOnes) {
  for (const double far : {1.0, 1e4, 1e7}) {
    for (const auto& [excess, by_two] :
         {std::pair(0.0, 0.5), {4e-16, 0.5}, {1.1e-10, 0.0}, {-1.1e-10, 1.0}}) {
      SCOPED_TRACE(fmt::format("{} and {}", far, excess));
      const BetweennessOptions options{.sources = std::vector<Node>{0, 3},
                                       .targets = std::vector<Node>{0, 3}};
      const Outcome found =
          compute_by(by("dissection"), diamond(1.0 / 7, excess, far), options, {});
      EXPECT_TRUE(names(found.strategy, "order, dissection"));
      EXPECT_EQ(column(found.scores.nodes, "betweenness"),
                (Values{0, 1 - by_two, by_two, 0, 0, 0}));
    }
  }
}

TEST(Dissection, GivesWayWhereAnEdgeWouldBeLostInATie) {
  const Graph graph = diamond(1.0 / 7, 0, 1e15);
  EXPECT_FALSE(names(expect_reference(graph, {}, {}, in_its_order), "order, dissection"));
  EXPECT_THROW(compute_by(by("dissection"), graph, BetweennessOptions(), {}), Error);
}

TEST(Dissection, WarnsOfPathsThatAreLongBesideAnEdge) {
  for (const auto& [length, warnings] : {std::pair(6e9, 1U), {4e9, 0U}}) {
    const Graph graph = graph_of(3, true, {{0, 1}, {1, 2}, {2, 0}}, {length, length, 1});
    Forced method = by("dissection");
    method.sources_per_unit = 1;
    const Outcome found = compute_by(method, graph, BetweennessOptions(), {});
    EXPECT_TRUE(names(found.strategy, "order, dissection"));
    EXPECT_EQ(found.scores.warnings.size(), warnings);
  }
}

}  // namespace
}  // namespace betwixt::testing
