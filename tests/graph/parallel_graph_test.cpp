#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <random>

#include "graph/breadth_first.hpp"
#include "graph/generators.hpp"
#include "graph/parallel_blocks.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// Cliques and rings of random nodes, each hung on none, one or two of the earlier nodes.
Graph clumps(unsigned seed) {
  std::mt19937 random(seed);
  std::vector<Node> names(20'000);
  std::iota(names.begin(), names.end(), Node{0});
  std::shuffle(names.begin(), names.end(), random);
  EdgeList list{.nodes = static_cast<Node>(names.size())};
  for (std::size_t first = 0, size = 1; first + size <= names.size();
       first += std::exchange(size, 1 + random() % 14)) {
    const bool clique = random() % 3 != 0;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t step = 1; step < (clique ? size : 2); ++step)
        list.add(names[first + i], names[first + (i + step) % size]);
    }
    const Node anchor = names[random() % (first + 1)];
    for (auto links = random() % 4; links > 0; --links)
      list.add(names[first + random() % size],
               random() % 16 == 0 ? names[random() % (first + 1)] : anchor);
  }
  return build_graph(std::move(list));
}

TEST(ParallelGraph, BlocksAreThoseOfTheDepthFirstSearch) {
  const HelperThreads helpers(3);
  for (unsigned seed = 0; seed < 3; ++seed) {
    const Graph graph = clumps(seed);
    Blocks expected = find_blocks(graph);
    Blocks found = find_blocks_in_parallel(graph);
    ASSERT_FALSE(std::ranges::equal(found.preorder, expected.preorder));
    std::map<Node, Node> to_found;
    std::map<Node, Node> to_expected;
    std::size_t mismatches = 0;
    graph.each_edge([&](Node tail, Node head, Arc) {
      const Node one = expected.block_of_edge(tail, head);
      const Node other = found.block_of_edge(tail, head);
      if (to_found.emplace(one, other).first->second != other ||
          to_expected.emplace(other, one).first->second != one)
        ++mismatches;
    });
    EXPECT_EQ(mismatches, 0);
    EXPECT_GT(to_found.size(), 500);
    EXPECT_TRUE(std::ranges::equal(among_large_blocks(std::move(found), 12),
                                   among_large_blocks(std::move(expected), 12)));
  }
}

TEST(ParallelGraph, TheSearchAndTheReversalDoNotDependOnTheThreads) {
  const Graph graph = generate({"er", 20'000, 12, 0, true, true}).graph;
  BreadthFirst alone({graph});
  alone.run(0);
  const HelperThreads helpers(4);
  BreadthFirst shared({graph});
  shared.run(0);
  ASSERT_TRUE(std::ranges::equal(shared.order, alone.order));
  EXPECT_TRUE(std::ranges::all_of(
      alone.order, [&](Node v) { return shared.parent_place(v) == alone.parent_place(v); }));
  const Graph turned = reversed(graph);
  EXPECT_FALSE(std::ranges::equal(turned.heads, graph.heads));
  const Graph back = reversed(turned);
  EXPECT_TRUE(std::ranges::equal(back.heads, graph.heads));
  EXPECT_TRUE(std::ranges::equal(back.lengths, graph.lengths));
}

}  // namespace
}  // namespace betwixt
