#include "measures/estimate.hpp"

#include "engine/runner.hpp"
#include "helpers/all_pairs.hpp"
#include "helpers/forced.hpp"
#include "measures/estimate/assessment.hpp"

namespace betwixt::testing {
namespace {

/// The program takes the exact path for so many pivots, so the plan is widened here. Gives nothing
/// for a graph that has nothing to sample.
std::optional<Scores> from_every_pivot(const Graph& graph, EstimateOptions options,
                                       unsigned hop_cap, const Context& context,
                                       std::optional<SearchKind> search = {}) {
  options.pivots = 2;
  HeldGraph held = HeldGraph::whole(context.world, graph);
  Computation computation(*find_definition("estimate"), to_parameters(options), held, context);
  Plan plan = make_plan(held, computation.work(), context);
  if (plan.sampling.population == 0) return std::nullopt;
  Buffer<Node> sources;
  for (Node v = 0; v < plan.prepared.graph.nodes(); ++v) {
    for (auto left = static_cast<Node>(plan.prepared.as_target(v)); left > 0; --left)
      sources.push_back(v);
  }
  plan.units.items = plan.sampling.population = plan.sampling.population_against = sources.size();
  plan.pivots = Buffer<Node>(2 * sources.size());
  plan.prepared.sources = plan.sampling.sources_against = std::move(sources);
  plan.sampling.hop_cap = hop_cap;
  plan.forced_search = search;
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

TEST(Estimate, EverySearchServesBothRules) {
  using enum SearchKind;
  unsigned seed = 0;
  for (const SearchKind search : {breadth_first, single, weighted, scattered, rounds, leaps}) {
    for (const unsigned hop_cap : {0U, 3U, 7U, 0U, 4U, 5U}) {
      SCOPED_TRACE(++seed);
      const bool plain = search == breadth_first || (search == single && seed % 3 == 0);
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
  const Outcome outcome =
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
