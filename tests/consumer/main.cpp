#include <betwixt/betwixt.hpp>
#include <iostream>

namespace bx = betwixt::v2;

int main(int argc, char** argv) {
  try {
    const bx::Context context{
        .notes = [](const bx::Note& note) { std::cerr << note.text << '\n'; }};
    const bx::Graph graph = bx::Graph::read(argc > 1 ? argv[1] : "-", {}, context);
    const bx::Result exact = bx::betweenness(graph, {.stress = true}, context);
    for (const std::size_t node : bx::top(exact.nodes(), 3)) {
      std::cout << graph.label(node) << ' ' << exact.nodes()[node] << ' '
                << exact.nodes("stress")[node] << '\n';
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
