// Prints the microseconds that betweenness of the karate club takes: through the library with its
// defaults, and then through igraph's C interface. Each is the best of five batches of calls.
#include <igraph.h>

#include <betwixt/betwixt.hpp>
#include <chrono>
#include <iostream>

namespace {

template <class Call>
double microseconds(const Call& call) {
  constexpr int calls = 2000;
  std::chrono::duration<double, std::micro> best = std::chrono::hours(1);
  for (int batch = 0; batch < 5; ++batch) {
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < calls; ++i) call();
    best = std::min<decltype(best)>(best, std::chrono::steady_clock::now() - start);
  }
  return best.count() / calls;
}

}  // namespace

int main() try {
  igraph_t club;
  igraph_famous(&club, "Zachary");
  std::vector<betwixt::v2::Edge> edges;
  for (igraph_integer_t edge = 0; edge < igraph_ecount(&club); ++edge)
    edges.push_back({IGRAPH_FROM(&club, edge), IGRAPH_TO(&club, edge)});
  const auto graph = betwixt::v2::Graph::from_edges(edges);
  igraph_vector_t scores;
  igraph_vector_init(&scores, 0);
  std::cout << microseconds([&] { betwixt::v2::betweenness(graph); }) << ' ' << microseconds([&] {
    igraph_betweenness(&club, &scores, igraph_vss_all(), false, nullptr);
  }) << '\n';
  igraph_vector_destroy(&scores);
  igraph_destroy(&club);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
