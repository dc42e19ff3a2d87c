#include "graph/ordering.hpp"

#include <numeric>
#include <vector>

namespace betwixt {

Buffer<Node> breadth_first_order(const Graph& graph) {
  const Node n = graph.nodes();
  Buffer<Node> order;
  std::vector<bool> placed(n);
  const auto append_component = [&](Node root) {
    std::size_t next = order.size();
    order.push_back(root);
    placed[root] = true;
    for (; next < order.size(); ++next) {
      for (const Node w : graph.neighbours(order[next])) {
        if (!placed[w]) order.push_back(w);
        placed[w] = true;
      }
    }
  };
  Buffer<Node> by_degree(n);
  std::iota(by_degree.begin(), by_degree.end(), Node{0});
  std::stable_sort(by_degree.begin(), by_degree.end(),
                   [&](Node a, Node b) { return graph.degree(a) > graph.degree(b); });
  for (const Node hub : by_degree) {
    if (!placed[hub]) append_component(hub);
  }
  return order;
}

}  // namespace betwixt
