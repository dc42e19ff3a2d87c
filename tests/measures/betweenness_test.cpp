#include "measures/betweenness.hpp"

#include "helpers/forced.hpp"

namespace betwixt::testing {
namespace {

TEST(Betweenness, EqualsTheReferenceForEveryOptionTargetAndWidth) {
  unsigned seed = 0;
  for (const std::string& target : Simd::available()) {
    for (const unsigned lanes : {0U, 1U, 2U, 4U, 8U, 16U, 32U, 64U}) {
      for (int trial = 0; trial < 40; ++trial, ++seed) {
        SCOPED_TRACE(fmt::format("{}, {} lanes, seed {}", target, lanes, seed));
        const Graph graph = random_graph(seed, seed % 2 == 1, seed % 4 >= 2, 100);
        expect_reference(graph, random_options(graph, seed),
                         {.threads = 1 + seed % 3, .simd = Simd(target), .lanes = lanes},
                         {.method = graph.weighted ? "label-correcting" : ""});
      }
    }
  }
}

TEST(Betweenness, EqualsTheReferenceUnderEveryReduction) {
  std::array<unsigned, 2> with_twins{};  // without blocks, and with them
  for (unsigned seed = 0; seed < 800; ++seed) {
    SCOPED_TRACE(seed);
    Graph graph = random_graph(seed, false, seed % 3 == 0, seed % 5 == 0 ? 200 : 60);
    graph.directed = seed % 7 < 2;  // with an arc each way for each edge
    BetweennessOptions options = random_options(graph, seed);
    options.stress = false;
    options.cutoff = no_cutoff;
    const Reductions reductions{
        .undirected = graph.directed,
        .blocks = seed % 2 == 0,
        .twins = seed % 4 < 2 && !graph.weighted && (seed % 2 == 0 || !options.endpoints),
        .one_end = seed % 8 < 4 && ends_are_alike(options),
        .order = SourceOrder::balls};
    const std::string strategy = expect_reference(graph, options, {.threads = 2}, {reductions});
    EXPECT_EQ(static_cast<bool>(names(strategy, "blocks")), reductions.blocks);
    EXPECT_EQ(static_cast<bool>(names(strategy, "one end")), reductions.one_end);
    with_twins.at(reductions.blocks ? 1 : 0) += names(strategy, "twins") ? 1U : 0U;
  }
  EXPECT_GT(std::min(with_twins[0], with_twins[1]), 15U);
}

TEST(Betweenness, StressEqualsTheReferenceWithTreesAndTwins) {
  unsigned with_twins = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Graph graph = random_graph(seed, false, seed % 7 == 0, seed % 5 == 0 ? 200 : 60);
    graph.directed = seed % 11 < 3;
    BetweennessOptions options = random_options(graph, seed);
    options.stress = true;
    options.cutoff = no_cutoff;
    options.sources = options.targets = std::nullopt;
    options.source_weights = options.target_weights = std::nullopt;
    const std::string strategy = expect_reference(graph, options, context_for(seed));
    with_twins += names(strategy, "trees") && names(strategy, "twins") ? 1U : 0U;
  }
  EXPECT_GT(with_twins, 60U);
}

TEST(Betweenness, StressReachesTheTwinsOfATreesRoot) {
  // Nodes 0 to 2 are twins with the neighbours 3 and 4, and each has a path of two hanging on it.
  std::vector<Edge> edges;
  for (Node v = 0; v < 3; ++v)
    edges.insert(edges.end(), {{v, 3}, {v, 4}, {v, 5 + v}, {5 + v, 8 + v}});
  const Graph graph = graph_of(11, false, edges);
  for (const bool endpoints : {false, true}) {
    EXPECT_TRUE(names(
        expect_reference(graph, {.edges = true, .endpoints = endpoints, .stress = true}), "twins"));
  }
}

/// With weights, a directed graph is searched from the targets if those are fewer.
bool may_be_reversed(const BetweennessOptions& options) {
  return options.source_weights || options.target_weights || options.targets;
}

/// A cycle with chords, from which arcs lead only to later nodes.
Graph cycle_with_dead_ends(Node cycle, Node dead_ends, Node span, unsigned seed) {
  std::mt19937 random(seed);
  const auto before = [&](Node v) {
    return v - 1 - static_cast<Node>(random() % std::min(v, span));
  };
  std::vector<Edge> edges;
  for (Node v = 0; v < cycle; ++v) edges.push_back({v, (v + 1) % cycle});
  for (Node v = 1; v < cycle + dead_ends; ++v) {
    for (auto arcs = 1 + random() % 3; arcs > 0; --arcs) edges.push_back({before(v), v});
  }
  return graph_of(cycle + dead_ends, true, edges);
}

TEST(Betweenness, EqualsTheReferenceWithDeadEnds) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = cycle_with_dead_ends(seed % 7 * 10, 120, 2 + seed, seed);
    BetweennessOptions options = random_options(graph, seed);
    options.cutoff = no_cutoff;
    EXPECT_TRUE(names(expect_reference(graph, options, context_for(seed), by("topological")),
                      "dead-end search"));
  }
}

TEST(Betweenness, EqualsTheReferenceWithManyLeaves) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::vector<Edge> edges;
    cycle_with_dead_ends(seed % 3 * 20, 40, 9, seed).each_edge([&](Node tail, Node head, Arc) {
      edges.push_back({tail, head});
    });
    for (Node leaf = 80; leaf < 160; ++leaf)
      edges.push_back({static_cast<Node>(random() % 90), leaf});
    const Graph graph = graph_of(160, true, edges);
    BetweennessOptions options = random_options(graph, seed);
    options.cutoff = no_cutoff;
    options.edges = false;
    const std::string strategy =
        expect_reference(graph, options, context_for(seed), by("topological"));
    if (!may_be_reversed(options)) {
      EXPECT_EQ(static_cast<bool>(names(strategy, "leaves")), !options.endpoints);
    }
  }
}

TEST(Betweenness, EqualsTheReferenceWithPendantSources) {
  for (unsigned seed = 0; seed < 160; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto below = [&](Node end) { return static_cast<Node>(random() % end); };
    std::vector<Edge> edges;
    cycle_with_dead_ends(seed % 3 * 20, 40, 9, seed).each_edge([&](Node tail, Node head, Arc) {
      edges.push_back({tail, head});
    });
    for (Node leaf = 80; leaf < 100; ++leaf) edges.push_back({below(80), leaf});
    for (Node pendant_source = 100; pendant_source < 160; ++pendant_source)
      edges.push_back({pendant_source, below(pendant_source)});
    // More than one node can stand for.
    const Node nodes = seed % 5 == 0 ? 240 : 160;
    for (Node pendant_source = 160; pendant_source < nodes; ++pendant_source)
      edges.push_back({pendant_source, seed / 2});
    const Graph graph = graph_of(nodes, true, edges);
    BetweennessOptions options = random_options(graph, seed);

    if (seed % 4 != 0) {
      options.edges = options.endpoints = false;
      options.cutoff = no_cutoff;
      options.sources.reset();
    }
    const Forced method{.method = seed % 2 == 1 ? "topological" : ""};
    const std::string strategy = expect_reference(graph, options, context_for(seed), method);
    const bool few_sources =
        options.node_weights && std::ranges::count(*options.node_weights, 0.0) >= nodes / 2;
    EXPECT_TRUE(seed % 4 == 0 || few_sources || may_be_reversed(options) ||
                names(strategy, "feeders"))
        << strategy;
  }
}

TEST(Betweenness, EqualsTheReferenceWhereDeadEndsOutgrowAByteOfDepth) {
  for (const auto& [cycle, dead_ends] :
       {std::pair(0U, 254U), {0, 255}, {0, 257}, {200, 70}, {254, 1}, {255, 1}, {258, 9}}) {
    SCOPED_TRACE(fmt::format("{} and {}", cycle, dead_ends));
    expect_reference(cycle_with_dead_ends(cycle, dead_ends, 1, 0), {.edges = true}, {},
                     by("topological"));
  }
}

TEST(Betweenness, EqualsTheReferenceOnADeepGraph) {
  std::vector<Edge> edges;
  for (Node v = 0; v < 440; ++v) edges.push_back({v, (v + 1) % 440});
  for (Node v = 0; v < 440; v += 60)
    edges.insert(edges.end(), {{v, 440 + v / 60}, {440 + v / 60, v + 3}});
  EXPECT_EQ(expect_reference(graph_of(448, false, edges), {.edges = true}),
            "blocks, one end, ball order, weighted search");
}

}  // namespace
}  // namespace betwixt::testing
