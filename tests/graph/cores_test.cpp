#include "graph/cores.hpp"

#include "helpers/graphs.hpp"

namespace betwixt::testing {
namespace {

TEST(Cores, EqualRepeatedPeeling) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Graph graph = random_graph(seed, false, false, 60);
    std::vector<Node> expected(graph.nodes());
    for (Node k = 1; k < graph.nodes(); ++k) {
      std::vector<bool> left(graph.nodes(), true);
      for (Node round = 0; round < graph.nodes(); ++round) {
        for (Node v = 0; v < graph.nodes(); ++v) {
          const auto list = graph.neighbours(v);
          if (std::count_if(list.begin(), list.end(), [&](Node w) { return left[w]; }) < k)
            left[v] = false;
        }
      }
      for (Node v = 0; v < graph.nodes(); ++v) expected[v] = left[v] ? k : expected[v];
    }
    const Buffer<Node> found = core_numbers(graph);
    EXPECT_EQ(std::vector(found.begin(), found.end()), expected) << seed;
  }
}

}  // namespace
}  // namespace betwixt::testing
