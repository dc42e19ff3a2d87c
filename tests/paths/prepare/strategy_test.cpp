#include "paths/prepare/strategy.hpp"

#include "helpers/graphs.hpp"

namespace betwixt::testing {
namespace {

std::string chosen(const Graph& graph, const Needs& needs,
                   const Circumstances& circumstances = {.spare_bytes = 1U << 30U}) {
  return choose_strategy(graph, needs, circumstances).in_words();
}

TEST(Strategy, FollowsTheTableOfTheManual) {
  const Graph plain = ring_with_chords(100);
  EXPECT_EQ(chosen(plain, {}), "blocks, twins, one end, ball order, breadth-first search");
  EXPECT_EQ(chosen(plain, {.all_targets = false}),
            "blocks, twins, ball order, breadth-first search");
  for (const Needs& needs : {Needs{.stress = true}, {.cutoff = 3}, {.pivots = true}})
    EXPECT_EQ(chosen(plain, needs), "ball order, breadth-first search");
  EXPECT_EQ(chosen(plain, {.pivots = true, .in_order = true}), "drawn order, breadth-first search");
  EXPECT_EQ(chosen(plain, {.distances = true, .distances_only = true}), "ball order, wide search");
  EXPECT_EQ(chosen(plain, {}, {.partitioned = true}), "label order, breadth-first search");

  const Graph directed = ring_with_chords(100, true);
  EXPECT_EQ(chosen(directed, {}), "feeders, leaves, landmark order, dead-end search");
  EXPECT_EQ(chosen(directed, {.edges = true}), "landmark order, dead-end search");
  EXPECT_EQ(chosen(directed, {.all_sources = false}), "leaves, ball order, dead-end search");
  EXPECT_EQ(chosen(ring_with_chords(100, true, true), {}), "landmark order, weighted search");

  const Graph roads = ring_with_chords(100, false, true);
  EXPECT_EQ(chosen(roads, {}), "blocks, one end, ball order, chain search");
  EXPECT_EQ(chosen(roads, {.cutoff = 1}), "ball order, weighted search");
}

TEST(Strategy, ASearchWithTablesNeedsRoomForThem) {
  EXPECT_TRUE(
      names(chosen(ring_with_chords(100, true), {}, {.spare_bytes = 100}), "breadth-first search"));
  EXPECT_TRUE(names(chosen(ring_with_chords(100, false, true), {}, {.spare_bytes = 100}),
                    "weighted search"));
}

TEST(Strategy, KeepsThePlannedShortcuts) {
  EXPECT_EQ(chosen(ring_with_chords(100), {}, {.planned = Shortcuts{.blocks = true}}),
            "blocks, drawn order, breadth-first search");
}

}  // namespace
}  // namespace betwixt::testing
