#include "paths/select.hpp"

#include "graph/generators.hpp"
#include "helpers/graphs.hpp"
#include "measures/plan.hpp"

namespace betwixt::testing {
namespace {

constexpr Query closeness{.distances = true, .distances_only = true};
constexpr Query sample{.all_sources = false, .pivots = true};

/// The strategy of a run. With `pivots`, so many sources are spread over the nodes.
std::string chosen(const Graph& graph, const Query& query, Node pivots = 0,
                   std::uint64_t spare_bytes = 1U << 30U) {
  NodeSet sources;
  if (pivots > 0) sources.emplace();
  for (Node i = 0; i < pivots; ++i) sources->push_back(i * 7919 % graph.nodes());
  const Context context;
  const HeldGraph held = HeldGraph::whole(context.world, graph);
  const Plan plan = make_plan(held, {query, [&] { return sources; }}, context);
  const SweptGraph swept(held, plan.prepared, plan.map, query, {}, context);
  PathTask task = make_task(swept, plan.reductions, plan.units, query, context, 0, 0);
  task.resources.spare_each = spare_bytes;
  const Solver::Words words = select_method(task).solver->words;
  return fmt::format("{}, {}", plan.reductions.in_words(words.reductions), words.search);
}

Graph model(const char* name, double degree, bool directed, bool weighted, Node nodes = 6400) {
  return generate({.name = name,
                   .nodes = nodes,
                   .degree = degree,
                   .directed = directed,
                   .weighted = weighted})
      .graph;
}

TEST(Strategy, ForSmallWorlds) {
  const Graph plain = model("social", 4, false, false);
  EXPECT_EQ(chosen(plain, {}), "blocks, twins, one end, star order, search by levels");
  EXPECT_EQ(chosen(plain, {.all_targets = false}), "blocks, twins, star order, search by levels");
  EXPECT_EQ(chosen(plain, {.stress = true}), "trees, twins, one end, star order, search by levels");
  EXPECT_EQ(chosen(plain, sample, 128), "ball order, search by levels");
  EXPECT_EQ(chosen(plain, {.pivots = true, .in_order = true}, 128),
            "drawn order, search by levels");
  EXPECT_EQ(chosen(plain, closeness), "ball order, wide search");

  const Graph directed = model("er", 3, true, false);
  EXPECT_EQ(chosen(directed, {}), "feeders, leaves, landmark order, dead-end search");
  EXPECT_EQ(chosen(directed, {.edges = true}), "landmark order, dead-end search");
  EXPECT_EQ(chosen(directed, sample, 128), "leaves, ball order, dead-end search");
  EXPECT_EQ(chosen(directed, {.cutoff = 2}), "ball order, single-source search");

  const Graph weighted = model("er", 3, true, true);
  EXPECT_EQ(chosen(weighted, {}), "landmark order, search in rounds");
  EXPECT_EQ(chosen(weighted, closeness), "ball order, search in rounds");
  EXPECT_EQ(chosen(weighted, {.cutoff = 100}), "ball order, single-source search");
  EXPECT_EQ(chosen(model("er", 99, false, true, 100), {.stress = true}),
            "trees, one end, fewer arcs, ball order, search in rounds");
}

TEST(Strategy, ForNetworksInSpace) {
  const Graph weighted = model("grid", 4, false, true, 22500);
  EXPECT_EQ(chosen(weighted, {}), "blocks, one end, dissection order, dissection");
  EXPECT_EQ(chosen(weighted, closeness), "dissection order, dissection");
  EXPECT_EQ(chosen(weighted, sample, 1024), "dissection order, search by leaps");
  EXPECT_EQ(chosen(weighted, sample, 128), "ball order, search in rounds");
  EXPECT_EQ(chosen(weighted, {.cutoff = 500}), "ball order, weighted search");
  EXPECT_EQ(chosen(weighted, {.cutoff = 3000}), "one end, dissection order, dissection");
  EXPECT_EQ(chosen(model("grid", 4, true, true), {.stress = true}), "dissection order, dissection");

  const Graph both_ways = model("grid", 4, true, false, 22500);
  EXPECT_EQ(chosen(both_ways, {}), "undirected, blocks, one end, dissection order, dissection");
  EXPECT_EQ(chosen(both_ways, sample, 128), "undirected, ball order, single-source search");
}

TEST(Strategy, NoShortcutsWhereASourceReachesLittle) {
  std::vector<Edge> edges;
  for (Node v = 0; v < 4000; ++v) edges.push_back({v, v / 20 * 20 + (v + 1) % 20});
  EXPECT_EQ(chosen(graph_of(4000, false, edges), closeness), "ball order, wide search");
}

TEST(Strategy, ForThePartitionedLayout) {
  const auto only_method = [](bool weighted, const Query& query) {
    const Recipe recipe = choose_recipe(ring_with_chords(100, false, weighted), query, 100, true);
    EXPECT_EQ(recipe.reductions.in_words(), "label order");
    const auto ranked = rank_methods(query, {false, weighted, true, recipe.reductions});
    return ranked.size() == 1 ? ranked[0].method->name() : "several";
  };
  EXPECT_EQ(only_method(false, {}), "multi-source-bfs");
  EXPECT_EQ(only_method(false, closeness), "wide-bfs");
  EXPECT_EQ(only_method(true, {}), "label-correcting");
  EXPECT_EQ(only_method(true, sample), "label-correcting");
}

TEST(Strategy, ASearchWithTablesNeedsRoomForThem) {
  EXPECT_TRUE(names(chosen(model("er", 3, true, false), {}, 0, 100), "breadth-first search"));
  EXPECT_TRUE(names(chosen(model("er", 3, true, true), {}, 0, 100), "single-source search"));
}

TEST(Strategy, OneUnequalArcKeepsAGraphDirected) {
  const std::vector<Edge> arcs = {{0, 1}, {1, 0}, {1, 2}, {2, 1}};
  EXPECT_TRUE(names(chosen(graph_of(3, true, arcs, {1, 1, 2, 2}), {}), "undirected"));
  EXPECT_FALSE(names(chosen(graph_of(3, true, arcs, {1, 1, 2, 3}), {}), "undirected"));
  EXPECT_FALSE(names(chosen(graph_of(3, true, {{0, 1}, {1, 2}, {2, 0}}), {}), "undirected"));
}

}  // namespace
}  // namespace betwixt::testing
