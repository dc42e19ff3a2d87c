#include "measures/betweenness.hpp"

#include "engine/runner.hpp"
#include "helpers/all_pairs.hpp"
#include "helpers/graphs.hpp"
#include "measures/computation.hpp"

namespace betwixt::testing {
namespace {

void expect_reference(const Graph& graph, const BetweennessOptions& options, const Scores& found) {
  const AllPairs pairs(graph);
  const auto member = [](const NodeSet& set, Node v) {
    return !set || std::binary_search(set->begin(), set->end(), v);
  };
  const double n = graph.nodes();
  for (const bool stress : {false, true}) {
    if (stress && !options.stress) break;
    const auto worth = [&](double served) {
      return [&, served](Node s, Node t) {
        if (!member(options.sources, s) || !member(options.targets, t) ||
            !pairs.within(s, t, options.cutoff)) {
          return 0.0;
        }
        const double scale = !options.normalize ? (graph.directed ? 1 : 0.5)
                             : served > 0       ? 1 / served
                                                : 0;
        return stress ? scale : scale / pairs.paths(s, t);
      };
    };
    const std::string name = stress ? "stress" : "betweenness";
    EXPECT_TRUE(close(
        column(found.nodes, name),
        pairs.node_sums(worth((n - 1) * (options.endpoints ? n : n - 2)), options.endpoints)));
    if (options.edges) {
      EXPECT_TRUE(close(column(found.edges, name), pairs.edge_sums(worth(n * (n - 1)))));
    }
  }
}

/// Returns the strategy that ran.
std::string expect_reference(const Graph& graph, const BetweennessOptions& options,
                             const Context& context = {}) {
  const Outcome outcome = compute(graph, options, context);
  expect_reference(graph, options, outcome.scores);
  return outcome.strategy;
}

/// The same with shortcuts of our own.
std::string expect_reference(const Graph& graph, const BetweennessOptions& options,
                             const Context& context, Shortcuts shortcuts) {
  shortcuts.twins &= !graph.weighted && (shortcuts.blocks || !options.endpoints);
  shortcuts.one_end &= !options.sources && !options.targets;
  shortcuts.order = SourceOrder::balls;
  HeldGraph held = HeldGraph::whole(context.world, graph);
  Computation computation(*find_definition("betweenness"), to_parameters(options), held, context);
  Measure& measure =
      computation.follow(make_plan(held, computation.work(), context, {shortcuts, 64, 200}));
  Runner(measure, held, context).run();
  expect_reference(graph, options, measure.scores(1));
  return measure.strategy;
}

/// Goes through the instruction sets, on one to three threads.
Context context_for(unsigned seed) {
  const std::vector<std::string> targets = Simd::available();
  return {.threads = 1 + seed % 3, .simd = Simd(targets[seed % targets.size()])};
}

BetweennessOptions random_options(const Graph& graph, unsigned seed) {
  std::mt19937 random(seed);
  const auto one_in = [&](unsigned odds) { return random() % odds == 0; };
  const auto some_nodes = [&]() -> NodeSet {
    if (!one_in(3)) return std::nullopt;
    std::vector<Node> nodes = {0};
    for (Node v = 1; v < graph.nodes(); ++v) {
      if (one_in(2)) nodes.push_back(v);
    }
    return nodes;
  };
  double cutoff = static_cast<double>(1 + random() % 8) * (graph.weighted ? 0.1 : 0.5);
  if (!one_in(3)) cutoff = no_cutoff;
  return {.edges = one_in(2),
          .endpoints = one_in(2),
          .normalize = one_in(2),
          .stress = one_in(3),
          .cutoff = cutoff,
          .sources = some_nodes(),
          .targets = some_nodes()};
}

TEST(Betweenness, EqualsTheReferenceForEveryOptionTargetAndWidth) {
  unsigned seed = 0;
  for (const std::string& target : Simd::available()) {
    for (const unsigned lanes : {0U, 1U, 2U, 4U, 8U, 16U, 32U, 64U}) {
      for (int trial = 0; trial < 40; ++trial, ++seed) {
        SCOPED_TRACE(fmt::format("{}, {} lanes, seed {}", target, lanes, seed));
        const Graph graph = random_graph(seed, seed % 2 == 1, seed % 4 >= 2, 100);
        expect_reference(graph, random_options(graph, seed),
                         {.threads = 1 + seed % 3, .simd = Simd(target), .lanes = lanes});
      }
    }
  }
}

TEST(Betweenness, EqualsTheReferenceUnderEveryReduction) {
  std::array<unsigned, 2> with_twins{};  // without blocks, and with them
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed, false, seed % 3 == 0, seed % 5 == 0 ? 200 : 60);
    BetweennessOptions options = random_options(graph, seed);
    options.stress = false;
    options.cutoff = no_cutoff;
    const Shortcuts shortcuts{
        .blocks = seed % 2 == 0, .twins = seed % 4 < 2, .one_end = seed % 8 < 4};
    const std::string strategy = expect_reference(graph, options, {.threads = 2}, shortcuts);
    EXPECT_EQ(static_cast<bool>(names(strategy, "blocks")), shortcuts.blocks);
    EXPECT_EQ(static_cast<bool>(names(strategy, "one end")),
              shortcuts.one_end && !options.sources && !options.targets);
    with_twins.at(shortcuts.blocks ? 1 : 0) += names(strategy, "twins") ? 1U : 0U;
  }
  EXPECT_GT(std::min(with_twins[0], with_twins[1]), 15U);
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
    EXPECT_TRUE(names(expect_reference(graph, options, context_for(seed)), "dead-end search"));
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
    EXPECT_EQ(
        static_cast<bool>(names(expect_reference(graph, options, context_for(seed)), "leaves")),
        !options.endpoints);
  }
}

TEST(Betweenness, EqualsTheReferenceWithFeeders) {
  for (unsigned seed = 0; seed < 160; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto below = [&](Node end) { return static_cast<Node>(random() % end); };
    std::vector<Edge> edges;
    cycle_with_dead_ends(seed % 3 * 20, 40, 9, seed).each_edge([&](Node tail, Node head, Arc) {
      edges.push_back({tail, head});
    });
    for (Node leaf = 80; leaf < 100; ++leaf) edges.push_back({below(80), leaf});
    for (Node feeder = 100; feeder < 160; ++feeder) edges.push_back({feeder, below(feeder)});
    // More than one node can stand for.
    const Node nodes = seed % 5 == 0 ? 240 : 160;
    for (Node feeder = 160; feeder < nodes; ++feeder) edges.push_back({feeder, seed / 2});
    const Graph graph = graph_of(nodes, true, edges);
    BetweennessOptions options = random_options(graph, seed);

    if (seed % 4 != 0) {
      options.edges = options.endpoints = false;
      options.cutoff = no_cutoff;
      options.sources.reset();
    }
    const std::string strategy = expect_reference(graph, options, context_for(seed));
    EXPECT_TRUE(seed % 4 == 0 || names(strategy, "feeders")) << strategy;
  }
}

TEST(Betweenness, EqualsTheReferenceWhereDeadEndsOutgrowAByteOfDepth) {
  for (const auto& [cycle, dead_ends] :
       {std::pair(0U, 254U), {0, 255}, {0, 257}, {200, 70}, {254, 1}, {255, 1}, {258, 9}}) {
    SCOPED_TRACE(fmt::format("{} and {}", cycle, dead_ends));
    EXPECT_TRUE(
        names(expect_reference(cycle_with_dead_ends(cycle, dead_ends, 1, 0), {.edges = true}),
              "dead-end search"));
  }
}

/// A few junctions, joined by chains that may be parallel, loops or loose ends, and a ring apart.
/// The lengths are tenths, so that paths tie but their sums round differently.
Graph chains_between_junctions(unsigned seed) {
  std::mt19937 random(seed);
  const Node junctions = 1 + seed % 12;
  Node nodes = junctions;
  std::vector<Edge> edges;
  const auto add_chain = [&](Node from, Node to) {
    for (auto inner = 2 + random() % 7; inner > 0; --inner) {
      edges.push_back({from, nodes});
      from = nodes++;
    }
    if (to != no_node) edges.push_back({from, to});
  };
  const auto junction = [&] { return static_cast<Node>(random() % junctions); };
  for (Node v = 1; v < junctions; v += 2) edges.push_back({v - 1, v});
  for (Node chain = 0; chain < 2 * junctions; ++chain) {
    const Node from = junction();
    add_chain(from, chain % 7 == 1 ? no_node : junction());
  }
  const Node ring = nodes++;
  add_chain(ring, ring);
  Values lengths(edges.size());
  for (double& length : lengths) length = 0.1 * static_cast<double>(1 + random() % (1 + seed % 3));
  return graph_of(nodes, false, edges, lengths);
}

TEST(Betweenness, EqualsTheReferenceWithChains) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = chains_between_junctions(seed);
    Context context = context_for(seed);
    context.lanes = 8U << seed / 4 % 4;
    BetweennessOptions options = random_options(graph, seed);
    options.cutoff = no_cutoff;
    const Shortcuts shortcuts{.blocks = !options.stress && seed % 5 < 2,
                              .one_end = !options.stress && seed % 7 < 3};
    EXPECT_TRUE(names(expect_reference(graph, options, context, shortcuts), "chain search"));
  }
}

TEST(Betweenness, EqualsTheReferenceOnADeepGraph) {
  std::vector<Edge> edges;
  for (Node v = 0; v < 440; ++v) edges.push_back({v, (v + 1) % 440});
  for (Node v = 0; v < 440; v += 60)
    edges.insert(edges.end(), {{v, 440 + v / 60}, {440 + v / 60, v + 2}});
  EXPECT_EQ(expect_reference(graph_of(448, false, edges), {.edges = true}),
            "unit lengths, blocks, one end, ball order, chain search");
}

}  // namespace
}  // namespace betwixt::testing
