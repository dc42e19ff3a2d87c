#include "measures/estimate.hpp"

#include "engine/runner.hpp"
#include "helpers/all_pairs.hpp"
#include "helpers/forced.hpp"
#include "helpers/naive_weights.hpp"
#include "measures/estimate/assessment.hpp"
#include "measures/estimate/by_weight.hpp"
#include "measures/estimate/design.hpp"
#include "paths/hierarchy/order.hpp"

namespace betwixt::testing {
namespace {

/// Shortcuts need that order, which a plan for so few pivots does not have.
void number_by_dissection(Plan& plan) {
  PreparedGraph& prepared = plan.prepared;
  const Buffer<Node> order = dissection_order(skeleton(prepared.graph));
  const Buffer<Node> places = places_in(order, prepared.graph.nodes());
  Buffer<Node> images;
  for (const Node image : plan.map.images) images.push_back(places[image]);
  Buffer<double> weights;
  for (const Node v : order) weights.push_back(prepared.as_target(v));
  plan.map.images = std::move(images);
  plan.reductions.order = SourceOrder::dissection;
  prepared = {.graph = induced(prepared.graph, order), .target_weights = std::move(weights)};
}

/// The program takes the exact path for so many pivots, so the plan is widened here. Gives nothing
/// for a graph that has nothing to sample.
std::optional<Scores> from_every_pivot(const Graph& graph, EstimateOptions options,
                                       unsigned hop_cap, Context context,
                                       const std::string& search = {}) {
  options.pivots = 2;
  HeldGraph held = HeldGraph::whole(context.world, graph);
  Computation computation(*find_definition("estimate"), to_parameters(options), held, context);
  Plan plan = make_plan(held, computation.work(), context);
  if (plan.sampling.population == 0) return std::nullopt;
  if (search == "phast") number_by_dissection(plan);
  PreparedGraph& prepared = plan.prepared;
  Sampling& sampling = plan.sampling;
  const bool two_sides = sampling.population_against > 0;
  Buffer<Node> sources;
  for (Node v = 0; v < prepared.graph.nodes(); ++v) {
    for (auto left = sampling.by_weight ? 1 : static_cast<Node>(prepared.as_target(v)); left > 0;
         --left)
      sources.push_back(v);
  }
  if (sampling.by_weight) {
    // Each is drawn once, so its chance is one in all. One side's x is the other's y.
    const auto over_chance = [&](std::span<const double> weights) {
      Buffer<double> factors(weights);
      for (double& factor : factors) factor *= static_cast<double>(sources.size());
      return factors;
    };
    prepared.source_weights =
        over_chance(two_sides ? sampling.weights_against.targets : prepared.target_weights);
    sampling.weights_against.sources = over_chance(prepared.target_weights);
  }
  plan.units.items = sampling.population = sources.size();
  sampling.population_against = two_sides ? sources.size() : 0;
  plan.pivots = Buffer<Node>(2 * sources.size());
  prepared.sources = sampling.sources_against = std::move(sources);
  plan.sampling.hop_cap = hop_cap;
  context.forced_method = search;
  Measure& measure = computation.follow(std::move(plan));
  Runner(measure, held, context).run();
  return measure.scores(1);
}

void expect_all_pairs(const Graph& graph, bool endpoints, const Scores& found) {
  const AllPairs pairs(graph);
  const auto worth = [&](Node s, Node t) {
    return pairs.within(s, t, no_cutoff) ? (graph.directed ? 1 : 0.5) / pairs.paths(s, t) : 0;
  };
  EXPECT_TRUE(close(column(found.nodes, "betweenness"), pairs.node_sums(worth, endpoints)));
  EXPECT_TRUE(close(column(found.edges, "betweenness"), pairs.edge_sums(worth)));
  EXPECT_EQ(column(found.nodes, "betweenness_stderr"), Values(graph.nodes()));
  EXPECT_EQ(column(found.edges, "betweenness_stderr"), Values(graph.edges()));
}

TEST(Estimate, WithEveryPivotItIsExactUnderAnyRule) {
  std::array<unsigned, 4> sampled{};
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed / 4, seed % 2 == 1, seed % 4 >= 2, 60);
    const bool endpoints = seed % 5 == 0;
    Context context = context_for(seed);
    context.lanes = seed % 7 == 0 ? 2 : 0;
    const auto found =
        from_every_pivot(graph, {.edges = true, .endpoints = endpoints}, seed / 4 % 9, context);
    if (!found) continue;
    expect_all_pairs(graph, endpoints, *found);
    ++sampled.at(seed % 4);
  }
  for (const unsigned count : sampled) EXPECT_GE(count, 30U);
}

TEST(Estimate, WithEveryPivotItIsExactUnderAnyWeights) {
  std::array<unsigned, 4> sampled{};
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(seed / 4, seed % 2 == 1, seed % 4 >= 2, 60);
    EstimateOptions options = with_weights(
        EstimateOptions{.edges = true, .endpoints = seed % 5 == 0, .normalize = seed % 3 == 0},
        graph.nodes(), seed);
    const unsigned hop_cap = seed / 4 % 9;
    // Linear scaling subtracts, and so has the rounding of the heaviest weight.
    for (auto* const weights :
         {&options.node_weights, &options.source_weights, &options.target_weights}) {
      if (hop_cap != 0 || !*weights) continue;
      for (double& weight : **weights) weight = std::pow(weight, 0.25);
    }
    const auto found = from_every_pivot(graph, options, hop_cap, context_for(seed));
    if (!found) continue;
    expect_scores(graph, exact_options(options), *found);
    ++sampled.at(seed % 4);
  }
  for (const unsigned count : sampled) EXPECT_GE(count, 20U);
}

TEST(Estimate, AGiantKeepsWhatPassesItInADeepGraph) {
  std::vector<Edge> edges;
  for (Node v = 0; v < 120; ++v) edges.push_back({v, (v + 1) % 120});
  const Graph ring = graph_of(120, false, edges);
  Values weights(120, 1);
  weights[7] = 1e18;
  const Scores found =
      compute(ring, EstimateOptions{.pivots = 100, .node_weights = weights}).scores;
  // Of a ring of 2k nodes, each lies between (k − 1)² / 2 pairs.
  EXPECT_NEAR(found.nodes[0].values[7], 59.0 * 59 / 2, 3 * found.nodes[1].values[7]);
  EXPECT_GT(found.nodes[0].values[7], 0);
}

TEST(Estimate, PivotsThatAreMostlyRepeatsAreTooFew) {
  Values sources(3000, 1);
  Values targets(3000, 1);
  sources[5] = targets[1700] = 1e6;
  EXPECT_TRUE(compute(ring_with_chords(3000), EstimateOptions{.top_share = 0.5,
                                                              .pivots = 256,
                                                              .source_weights = sources,
                                                              .target_weights = targets})
                  .scores.findings.flag("too_few_pivots"));
}

TEST(Estimate, PivotsGoByTheWeightOfTheirPairsAndHaveNoBias) {
  // A giant, and three light nodes, of which two have one anchor.
  const std::vector<Candidate> candidates = {
      {0, 0, 1e6, 6}, {1, 1, 1, 1e6}, {2, 1, 2, 1e6}, {3, 2, 3, 1e6}};
  constexpr std::uint64_t count = 200'000;
  const WeightedDraw draw = draw_by_weight(candidates, 3, count, {1, Purpose::pivots});
  // All are giants here, so half of the chances are even.
  const Values chances = {1.0 / 4 + 0.125, 1.0 / 24 + 0.125, 1.0 / 12 + 0.125, 1.0 / 8 + 0.125};
  for (Node v = 0; v < 4; ++v)
    EXPECT_NEAR(static_cast<double>(std::ranges::count(draw.pivots, v)) / count, chances[v], 0.004);
  EXPECT_TRUE(
      close(draw.factors, {1e6 / chances[0], 3 / (chances[1] + chances[2]), 3 / chances[3]}));
}

TEST(Estimate, EverySearchServesBothRules) {
  unsigned seed = 0;
  for (const std::string search : {"multi-source-bfs", "single-source", "label-correcting",
                                   "label-correcting:scattered", "bellman-ford", "phast"}) {
    for (const unsigned hop_cap : {0U, 3U, 7U, 0U, 4U, 5U}) {
      SCOPED_TRACE(++seed);
      const bool plain =
          search == "multi-source-bfs" || (search == "single-source" && seed % 3 == 0);
      const Graph graph =
          street_map(seed, seed % 2 == 0, plain ? Lengths::none : Lengths::tenths, 120);
      const auto found =
          from_every_pivot(graph, {.edges = true}, hop_cap, context_for(seed), search);
      expect_all_pairs(graph, false, found.value());
    }
  }
}

TEST(Estimate, PathCountsMayOverflow) {
  // 4^518 paths. A node of layer i has a quarter of the pairs of an earlier and a later one.
  constexpr Node count = 520;
  Values expected;
  for (Node v = 0; v < 4 * count; ++v) {
    const Node layer = v / 4;
    expected.push_back(4.0 * layer * (count - 1 - layer));
  }
  for (const unsigned hop_cap : {0U, 3U}) {
    const auto found = from_every_pivot(layers(count, 4), {}, hop_cap, {.threads = 2});
    EXPECT_TRUE(close(column(found.value().nodes, "betweenness"), expected));
  }
}

TEST(Estimate, TheExpectedOverlapHasItsClosedForms) {
  const auto overlap = [](const Values& scores, const Values& errors, double share) {
    return expected_overlap(scores, errors, share, {}).expected;
  };
  // The line lies midway, one error from each: Φ(1).
  EXPECT_NEAR(overlap({102, 100, 1, 0}, {1, 1, 0, 0}, 0.25), 0.8413447, 1e-5);
  EXPECT_NEAR(overlap(Values(100, 50), Values(100, 1), 0.1), 0.1, 1e-5);
  EXPECT_EQ(overlap(Values(100, 50), Values(100, 0), 0.1), 1);
  EXPECT_EQ(overlap({5, 0, 0, 0}, Values(4, 0), 0.5), 0.5);
  EXPECT_NEAR(overlap({3, 2, 1}, {2, 2, 1}, 1), 1, 1e-5);
}

TEST(Estimate, ProgressNeverFallsThoughTheRunGoesOnToExactScores) {
  const Graph graph = ring_with_chords(3000);
  std::vector<double> told;
  const Result outcome =
      compute(graph, EstimateOptions{.accuracy = 0.9999}, {}, [&](double fraction) {
        told.push_back(fraction);
        return true;
      });
  EXPECT_TRUE(outcome.scores.findings.flag("exact"));
  EXPECT_TRUE(close(column(outcome.scores.nodes, "betweenness"),
                    column(compute(graph, BetweennessOptions{}).scores.nodes, "betweenness")));
  EXPECT_TRUE(std::is_sorted(told.begin(), told.end()));
  EXPECT_EQ(told.back(), 1);
}

}  // namespace
}  // namespace betwixt::testing
