// Written against the first release of the library, and never to be changed.
#include <betwixt/betwixt.hpp>
#include <iostream>
#include <vector>

int main() {
  const std::vector<betwixt::Edge> edges = {{10, 20}, {20, 30}, {30, 40}, {30, 50}};
  try {
    const auto graph = betwixt::Graph::from_edges(edges);
    const betwixt::Scores scores = betwixt::betweenness(graph, {.edges = true});
    for (std::size_t node = 0; node < graph.node_count(); ++node) {
      std::cout << graph.label(node) << ' ' << scores.nodes[node] << '\n';
    }
    std::cout << scores.edges[1] << ' ' << betwixt::closeness(graph).nodes[2] << '\n';
    betwixt::Graph::read("absent.txt");
  } catch (const std::runtime_error& error) {
    std::cout << error.what() << '\n';
  }
}
