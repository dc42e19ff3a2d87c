#include "walks/lists.hpp"

#include "helpers/graphs.hpp"

namespace betwixt::testing {
namespace {

TEST(Lists, AreFoundOnBothSidesOfWhatALineCanHold) {
  for (const Node nodes : {1U, 26U, 27U, 28U, 54U, 60U}) {
    for (const Node hub_degree : {0U, 65'530U, 65'534U, 65'535U, 65'536U, 4'000'000'000U}) {
      // Every 13th node is a hub, so one comes first in a line, and one last.
      const auto degree = [&](Node v) { return v % 13 == 0 ? hub_degree : v % 3; };
      Buffer<Arc> offsets(nodes + 1);
      for (Node v = 0; v < nodes; ++v) offsets[v + 1] = offsets[v] + degree(v);
      const Graph graph{.offsets = std::move(offsets)};
      const Array<OffsetLine> lines = offset_lines(graph);
      const Lists lists(graph, lines.data());
      Arc begin = 0;
      for (Node v = 0; v < nodes; begin += degree(v++)) {
        EXPECT_EQ(lists.of(v).begin, begin) << nodes << ' ' << hub_degree << ' ' << v;
        EXPECT_EQ(lists.of(v).degree, degree(v)) << nodes << ' ' << hub_degree << ' ' << v;
      }
    }
  }
}

}  // namespace
}  // namespace betwixt::testing
