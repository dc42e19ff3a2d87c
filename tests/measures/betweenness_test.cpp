#include "measures/betweenness.hpp"

#include "engine/simd.hpp"
#include "helpers/all_pairs.hpp"
#include "helpers/graphs.hpp"
#include "paths/search/search.hpp"

namespace betwixt::testing {
namespace {

void expect_reference(const Setting& setting, const BetweennessOptions& options) {
  const Graph& graph = setting.graph;
  const AllPairs pairs(graph);
  const Scores found = finish(setting, betweenness(setting, options));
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
  for (const std::string& target : simd_targets()) {
    use_simd(target);
    for (const unsigned lanes : {0U, 1U, 2U, 4U, 8U, 16U, 32U, 64U}) {
      for (int trial = 0; trial < 40; ++trial, ++seed) {
        SCOPED_TRACE(fmt::format("{}, {} lanes, seed {}", target, lanes, seed));
        Setting setting =
            Setting::replicated(World(), random_graph(seed, seed % 2 == 1, seed % 4 >= 2, 100));
        setting.lanes = lanes;
        expect_reference(setting, random_options(setting.graph, seed));
      }
    }
  }
  use_simd("auto");
}

TEST(Betweenness, EqualsTheReferenceUnderEveryReduction) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Setting setting = Setting::replicated(
        World(), random_graph(seed, false, seed % 3 == 0, seed % 5 == 0 ? 200 : 60));
    BetweennessOptions options = random_options(setting.graph, seed);
    options.stress = false;
    options.cutoff = no_cutoff;
    options.reductions = {.blocks = seed % 2 == 0, .twins = seed % 4 < 2, .symmetry = seed % 8 < 4};
    expect_reference(setting, options);
  }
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
    use_simd(simd_targets()[seed % simd_targets().size()]);
    const Setting setting =
        Setting::replicated(World(), cycle_with_dead_ends(seed % 7 * 10, 120, 2 + seed, seed));
    BetweennessOptions options = random_options(setting.graph, seed);
    options.cutoff = no_cutoff;
    expect_reference(setting, options);
  }
  use_simd("auto");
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
    const Setting setting = Setting::replicated(World(), graph_of(160, true, edges));
    BetweennessOptions options = random_options(setting.graph, seed);
    options.cutoff = no_cutoff;
    options.edges = false;
    expect_reference(setting, options);
  }
}

TEST(Betweenness, EqualsTheReferenceWithFeeders) {
  for (unsigned seed = 0; seed < 160; ++seed) {
    SCOPED_TRACE(seed);
    use_simd(simd_targets()[seed % simd_targets().size()]);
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
    const Setting setting = Setting::replicated(World(), graph_of(nodes, true, edges));
    BetweennessOptions options = random_options(setting.graph, seed);
    options.fold_feeders = true;
    if (seed % 4 != 0) {
      options.edges = options.endpoints = false;
      options.cutoff = no_cutoff;
      options.sources.reset();
      EXPECT_TRUE(folds_feeders(betweenness(setting, options)->plan.scheme));
    }
    expect_reference(setting, options);
  }
  use_simd("auto");
}

TEST(Betweenness, EqualsTheReferenceWhereDeadEndsOutgrowAByteOfDepth) {
  for (const auto& [cycle, dead_ends] :
       {std::pair(0U, 254U), {0, 255}, {0, 257}, {200, 70}, {254, 1}, {255, 1}, {258, 9}}) {
    SCOPED_TRACE(fmt::format("{} and {}", cycle, dead_ends));
    expect_reference(Setting::replicated(World(), cycle_with_dead_ends(cycle, dead_ends, 1, 0)),
                     {.edges = true});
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
    use_simd(simd_targets()[seed % simd_targets().size()]);
    Setting setting = Setting::replicated(World(), chains_between_junctions(seed));
    ASSERT_TRUE(suits_chain_search(setting.graph));
    setting.lanes = 8U << seed / 4 % 4;
    BetweennessOptions options = random_options(setting.graph, seed);
    options.cutoff = no_cutoff;
    options.reductions = {.blocks = seed % 5 < 2, .symmetry = seed % 7 < 3};
    expect_reference(setting, options);
  }
  use_simd("auto");
}

TEST(Betweenness, EqualsTheReferenceOnADeepGraph) {
  std::vector<Edge> edges;
  for (Node v = 0; v < 440; ++v) edges.push_back({v, (v + 1) % 440});
  for (Node v = 0; v < 440; v += 60)
    edges.insert(edges.end(), {{v, 440 + v / 60}, {440 + v / 60, v + 2}});
  expect_reference(Setting::replicated(World(), graph_of(448, false, edges)), {.edges = true});
}

}  // namespace
}  // namespace betwixt::testing
