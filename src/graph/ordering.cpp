#include "graph/ordering.hpp"

#include <numeric>

#include "graph/breadth_first.hpp"
#include "support/interruption.hpp"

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
  if (graph.nodes() == 0) return {};
  BreadthFirst search(graph);
  // Most graphs are connected, and need no list of hubs.
  Node first_hub = 0;
  for (Node v = 0; v < graph.nodes(); ++v)
    first_hub = graph.degree(v) > graph.degree(first_hub) ? v : first_hub;
  search.run(first_hub);
  if (search.order.size() < graph.nodes()) {
    for (const Node hub : hubs_of(graph, 0)) search.run(hub);
  }
  return std::move(search.order);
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
    allow_interruption(1 + backward.degree(peeled[i]));
  }
  return peeled;
}

}  // namespace betwixt
