#include "graph/ordering.hpp"

#include <numeric>
#include <vector>

namespace betwixt {

Buffer<Node> hubs_of(const UndirectedView& graph, Arc least) {
  // A counting sort.
  Arc most = 0;
  for (Node v = 0; v < graph.nodes(); ++v) most = std::max(most, graph.degree(v));
  if (most < least) return {};
  Buffer<Node> places(most - least + 2);
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (graph.degree(v) >= least) ++places[most - graph.degree(v) + 1];
  }
  std::partial_sum(places.begin(), places.end(), places.begin());
  Buffer<Node> hubs(places[places.size() - 1]);
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (graph.degree(v) >= least) hubs[places[most - graph.degree(v)]++] = v;
  }
  return hubs;
}

Buffer<Node> breadth_first_order(const UndirectedView& graph) {
  Buffer<Node> order;
  order.reserve(graph.nodes());
  std::vector<bool> placed(graph.nodes());
  const auto place = [&](Node v) {
    if (!placed[v]) order.push_back(v);
    placed[v] = true;
    return true;
  };
  for (const Node hub : hubs_of(graph, 0)) {
    std::size_t next = order.size();
    for (place(hub); next < order.size(); ++next) {
      graph.fetch_ahead(order, next);
      graph.each_neighbour(order[next], place);
    }
  }
  return order;
}

Buffer<Node> peel_sinks(const Graph& graph, const Graph& backward) {
  Buffer<Node> outdegrees(graph.nodes());
  Buffer<Node> peeled;
  for (Node v = graph.nodes(); v-- > 0;) {
    outdegrees[v] = graph.degree(v);
    if (outdegrees[v] == 0) peeled.push_back(v);
  }
  for (std::size_t i = 0; i < peeled.size(); ++i) {
    for (const Node tail : backward.neighbours(peeled[i])) {
      if (--outdegrees[tail] == 0) peeled.push_back(tail);
    }
  }
  return peeled;
}

}  // namespace betwixt
