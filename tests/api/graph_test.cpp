#include "betwixt/graph.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <thread>

#include "helpers/scratch.hpp"

namespace betwixt::v2 {
namespace {

TEST(Reading, TakesTheProgramsOptionsAndSaysWhatItRead) {
  const testing::Scratch scratch;
  std::ofstream(scratch / "graph.csv") << "source,target,strength\nb,a,2\nb,c,4\nx,y,1\n";
  std::string said;
  const Graph graph = Graph::read(scratch / "graph.csv",
                                  {.directed = true,
                                   .weight_column = "strength",
                                   .invert_weights = true,
                                   .largest_component = true},
                                  {.notes = [&](const Note& note) { said += note.text; }});
  EXPECT_TRUE(graph.directed() && graph.weighted());
  EXPECT_EQ(graph.edges(), (std::vector<std::pair<Node, Node>>{{1, 0}, {1, 2}}));
  EXPECT_EQ(graph.lengths(), (std::vector{0.5, 0.25}));
  EXPECT_EQ(graph.label(2), "c");
  EXPECT_NE(said.find("with a header"), std::string::npos);
  EXPECT_THROW(static_cast<void>(graph.label(3)), std::out_of_range);
  EXPECT_THROW(Graph::read(scratch / "graph.csv", {.min_weight = 1}), BadInput);
}

TEST(Reading, TakesDirectionsZonesAndNodesToLeaveOut) {
  const testing::Scratch scratch;
  std::ofstream(scratch / "graph.txt") << "a title\np:q:way\na:b:1\nc:b:-1\nc:d:0\nd:x:0\n";
  std::ofstream(scratch / "zones.txt") << "c\n";
  const Graph graph = Graph::read(scratch / "graph.txt", {.header = true,
                                                          .delimiter = ":",
                                                          .skip_rows = 1,
                                                          .direction_column = "way",
                                                          .without_node = "x",
                                                          .zones = scratch / "zones.txt"});
  EXPECT_EQ(graph.edges(), (std::vector<std::pair<Node, Node>>{{0, 1}, {1, 2}, {2, 3}, {3, 2}}));
  EXPECT_EQ(graph.zones(), std::vector<Node>{2});
}

TEST(Reading, ServesSeveralThreadsAtOnce) {
  std::vector<std::thread> readers;
  for (const char* const file : {"/stored/1/graph.h5", "/stored/1/graph.h5", "/fixtures/kite.gml",
                                 "/fixtures/kite.graphml"}) {
    const std::string path = std::string(BETWIXT_TESTS) + file;
    readers.emplace_back([path, edges = Graph::read(path).edges()] {
      for (int call = 0; call < 10; ++call) EXPECT_EQ(Graph::read(path).edges(), edges);
    });
  }
  for (std::thread& reader : readers) reader.join();
}

}  // namespace
}  // namespace betwixt::v2
