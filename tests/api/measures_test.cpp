#include "betwixt/measures.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <numeric>
#include <thread>

#include "betwixt/analysis.hpp"

namespace betwixt::v2 {
namespace {

using Values = std::vector<double>;
using Names = std::vector<std::string>;

Values copy(std::span<const double> values) {
  return {values.begin(), values.end()};
}

/// 10 - 20 - 30 - 40, and 25 on its own.
Graph path() {
  return Graph::from_edges(std::vector<Edge>{{10, 20}, {20, 30}, {30, 40}}, {},
                           std::vector<std::int64_t>{25, 30});
}

Graph ring(std::int64_t nodes) {
  std::vector<Edge> edges;
  for (std::int64_t v = 0; v < nodes; ++v) edges.push_back({v, (v + 1) % nodes});
  return Graph::from_edges(edges);
}

template <class Call>
std::string refusal(const Call& call) {
  try {
    call();
  } catch (const BadInput& error) {
    return error.what();
  }
  return "nothing";
}

TEST(Library, GivesEveryMeasureWithAllItsColumns) {
  const Graph graph = path();
  ASSERT_EQ(graph.find("25"), 2U);
  const Result exact = betweenness(graph, {.edges = true, .stress = true});
  EXPECT_EQ(copy(exact.nodes()), (Values{0, 2, 0, 2, 0}));
  EXPECT_EQ(copy(exact.edges("stress")), (Values{3, 4, 3}));
  EXPECT_EQ(copy(betweenness(graph, {.sources = {{0, 0}}}).nodes()), (Values{0, 1, 0, 0.5, 0}));
  EXPECT_EQ(copy(closeness(graph).nodes("reach")), (Values{3, 3, 0, 3, 3}));
  EXPECT_DOUBLE_EQ(closeness(graph, {.cutoff = 2}).nodes("harmonic")[0], 1.5);
  EXPECT_EQ(kcentrality(graph, {2}).node_columns(),
            (Names{"k_betweenness", "k_closeness", "k_stress", "reach"}));

  const Result by_length = shells(graph, {.L = 9, .edges = true});
  ASSERT_EQ(by_length.shell_count(), 3U);
  EXPECT_EQ(copy(by_length.node_shell("size", 2)), (Values{1, 1, 0, 1, 1}));
  EXPECT_EQ(copy(by_length.edge_shell("betweenness", 2)), (Values{1, 2, 1}));

  const Result estimated = estimate(graph, {.edges = true});
  EXPECT_EQ(estimated.edge_columns(), (Names{"betweenness", "betweenness_stderr"}));
  EXPECT_EQ(number(estimated.parameters(), "accuracy"), 0.95);
  EXPECT_EQ(number(estimated.findings(), "expected_overlap"), 1);
  const Result sampled = sample(graph, {.pivots = 3, .seed = 7});
  EXPECT_EQ(sampled.node_columns(), (Names{"betweenness", "betweenness_stderr"}));
  EXPECT_EQ(sampled.pivots().size(), 3U);
  EXPECT_EQ(number(sampled.parameters(), "seed"), 7);
  EXPECT_EQ(sample(graph, {.method = "kadabra"}).node_columns(),
            (Names{"betweenness", "betweenness_lower", "betweenness_upper"}));
  const Graph three = Graph::from_edges(std::vector<Edge>{{0, 1}, {1, 2}});
  EXPECT_EQ(copy(kpath(three, {.kappa = 2, .exact = true}).nodes()), (Values{1.5, 4, 1.5}));
  EXPECT_EQ(edge_kpath(graph, {.repeats = 3}).edge_columns(), (Names{"kpath", "kpath_stderr"}));
}

TEST(Library, AnswersOrRefusesOnAGraphWithoutNodes) {
  const Graph empty = Graph::from_edges({});
  EXPECT_TRUE(betweenness(empty, {.edges = true}).nodes().empty());
  EXPECT_TRUE(closeness(empty).nodes().empty());
  EXPECT_EQ(number(kcentrality(empty, {1}).findings(), "mean_degree_sum"), 0);
  EXPECT_EQ(shells(empty, {1}).shell_count(), 0U);
  EXPECT_THROW(sample(empty), BadInput);
  EXPECT_THROW(kpath(empty), BadInput);
  EXPECT_THROW(edge_kpath(empty), BadInput);
}

TEST(Library, ChecksItsInputAndNamesFields) {
  const Graph graph = path();
  EXPECT_EQ(refusal([&] { betweenness(graph, {.cutoff = 0}); }),
            "cutoff must be a number above 0, not '0'");
  EXPECT_EQ(refusal([&] { betweenness(graph, {.targets = {{5}}}); }),
            "targets has node 5, and the graph has 5 nodes");
  EXPECT_EQ(refusal([&] { edge_kpath(graph, {.epoch_growth = 0.1}); }),
            "epoch_growth does not belong to method erw");
  EXPECT_EQ(refusal([&] { kpath(graph, {.kappa = UINT64_MAX}); }),
            "kappa must be a whole number from 1 to 1,000,000, not '18446744073709551615'");
  EXPECT_EQ(refusal([&] { static_cast<void>(closeness(graph).edges()); }),
            "the result has no scores of edges");
  EXPECT_THROW(shells(graph, {}), BadInput);
  EXPECT_THROW(closeness(graph, {}, {.simd = "mmx"}), BadInput);
  EXPECT_THROW(closeness(graph, {}, {.lanes = 3}), BadInput);
  EXPECT_THROW(closeness(ring(10'000), {}, {.memory = 1000}), BadInput);
  EXPECT_THROW(Graph::from_edges(std::vector<Edge>{{0, 1, 0}}, {.weighted = true}), BadInput);
}

TEST(Library, PrintsNothingAndPassesNotesOn) {
  const Graph arc = Graph::from_edges(std::vector<Edge>{{0, 1}}, {.directed = true});
  std::vector<Note> notes;
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const Result result = kpath(arc);
  kpath(arc, {}, {.notes = [&](const Note& note) { notes.push_back(note); }});
  EXPECT_EQ(::testing::internal::GetCapturedStdout() + ::testing::internal::GetCapturedStderr(),
            "");
  ASSERT_EQ(notes.size(), 2U);
  EXPECT_TRUE(!notes[0].is_warning && notes[1].is_warning);
  EXPECT_EQ(result.warnings(), Names{notes[1].text});
}

TEST(Library, ReportsProgressAndStopsOnTheCallingThread) {
  const Graph graph = ring(1000);
  for (const unsigned threads : {1U, 3U}) {
    Values fractions;
    Context context{.threads = threads};
    context.progress = [&, caller = std::this_thread::get_id()](double fraction) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      fractions.push_back(fraction);
    };
    closeness(graph, {}, context);
    EXPECT_TRUE(fractions.front() == 0 && fractions.back() == 1 &&
                std::is_sorted(fractions.begin(), fractions.end()));

    // Neither of these would ever end.
    context.cancelled = [&] { return fractions.back() > 0; };
    EXPECT_THROW(kpath(graph, {.walks = 1ULL << 50U}, context), Cancelled);
    EXPECT_THROW(edge_kpath(graph, {.repeats = 1'000'000'000}, context), Cancelled);
    context.cancelled = [&] {
      return fractions.back() > 0 ? throw std::logic_error("mine") : false;
    };
    EXPECT_THROW(kpath(graph, {.walks = 1ULL << 50U}, context), std::logic_error);
  }
}

TEST(Library, ServesSeveralThreadsAtOnceEachWithItsOwnContext) {
  const Graph graph = ring(301);
  std::vector<std::thread> callers;
  for (unsigned caller = 0; caller < 4; ++caller) {
    callers.emplace_back([&graph, caller] {
      const Context context{.threads = caller, .simd = caller % 2 == 0 ? "scalar" : "auto"};
      for (int call = 0; call < 5; ++call) {
        const Result result = betweenness(graph, {}, context);
        // In a ring of 2k + 1 nodes, each is between k(k − 1)/2 pairs.
        EXPECT_EQ(copy(result.nodes()), Values(301, 150 * 149 / 2.0));
        EXPECT_EQ(std::get<std::string>(result.run().at("simd")) == "scalar", caller % 2 == 0);
      }
    });
  }
  for (std::thread& caller : callers) caller.join();
}

// The sanitizers hold on to memory that has been freed.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST(Library, TheHostsPeakOfMemoryIsNotItsAffair) {
  setenv("SLURM_MEM_PER_NODE", "600", 1);
  {
    const std::vector<char> large(std::size_t{640} << 20U, 1);
    EXPECT_EQ(*static_cast<const volatile char*>(&large.back()), 1);
  }
  EXPECT_EQ(betweenness(path()).nodes()[1], 2);
  EXPECT_EQ(closeness(ring(3000), {.cutoff = 1}).nodes("reach")[0], 2);
  unsetenv("SLURM_MEM_PER_NODE");
}
#endif

TEST(Library, WeighsPairs) {
  const Graph path = Graph::from_edges(std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}});
  EXPECT_EQ(copy(betweenness(path, {.node_weights = {{1, 2, 3, 4}}}).nodes()),
            (Values{0, 7, 12, 0}));
  EXPECT_EQ(copy(estimate(path, {.source_weights = {{2, 0, 0, 0}}}).nodes()), (Values{0, 2, 1, 0}));
  const Result flows = betweenness(path, {.edges = true, .trips = {{{0, 2, 10}, {3, 2}}}});
  EXPECT_EQ(copy(flows.edges()), (Values{10, 10, 1}));
  EXPECT_EQ(number(flows.findings(), "trips_without_path"), 0);
  EXPECT_DOUBLE_EQ(betweenness(path, {.cutoff = 2, .decay = "power:1"}).nodes()[1], 0.5);

  const Result bands = shells(path, {.radii = {{2, infinity}}, .target_weights = {{1, 2, 3, 4}}});
  EXPECT_EQ(copy(bands.radii()), (Values{2, infinity}));
  EXPECT_EQ(copy(bands.node_shell("weight", 2)), (Values{4, 0, 0, 1}));
  EXPECT_EQ(copy(bands.nodes("reach_within_2")), (Values{2, 3, 3, 2}));
  EXPECT_NE(refusal([&] { scaling(bands); }).find("bands between radii"), std::string::npos);

  EXPECT_EQ(refusal([&] {
              betweenness(path, {.node_weights = {{1, 2}}});
            }),
            "node_weights has 2 weights, and the graph has 4 nodes");
  EXPECT_EQ(refusal([&] {
              shells(path, {.L = 2, .source_weights = {{1, -2, 3, 4}}});
            }),
            "source_weights gives node 1 the weight -2; it must be finite, and not negative");
  EXPECT_EQ(refusal([&] {
              betweenness(path, {.trips = {{{0, 4}}}});
            }),
            "trips has node 4, and the graph has 4 nodes");
  for (const Values& radii : {Values(), {2, 2}, {0, 1}})
    EXPECT_TRUE(refusal([&] { shells(path, {.radii = radii}); }).starts_with("radii must be"));
  EXPECT_TRUE(
      refusal([&] { closeness(path, {.direction = "up"}); }).starts_with("direction must be"));
}

}  // namespace
}  // namespace betwixt::v2
