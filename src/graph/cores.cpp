#include "graph/cores.hpp"

#include <numeric>
#include <vector>

namespace betwixt {

Buffer<Node> core_numbers(const Graph& graph) {
  Buffer<Node> degree(graph.nodes());
  for (Node v = 0; v < graph.nodes(); ++v) degree[v] = graph.degree(v);
  std::vector<Node> left(graph.nodes());
  std::iota(left.begin(), left.end(), Node{0});
  // A node is looked at once for each k up to its core number, which its degree bounds.
  for (Node k = 0; !left.empty(); ++k) {
    std::vector<Node> peeled;
    std::copy_if(left.begin(), left.end(), std::back_inserter(peeled),
                 [&](Node v) { return degree[v] == k; });
    for (std::size_t i = 0; i < peeled.size(); ++i) {
      for (const Node w : graph.neighbours(peeled[i])) {
        if (degree[w] > k && --degree[w] == k) peeled.push_back(w);
      }
    }
    std::erase_if(left, [&](Node v) { return degree[v] == k; });
  }
  return degree;
}

}  // namespace betwixt
