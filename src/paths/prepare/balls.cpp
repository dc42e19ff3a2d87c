#include "paths/prepare/balls.hpp"

#include <vector>

#include "support/interruption.hpp"

namespace betwixt {

Buffer<Node> ball_order(const Graph& graph, std::span<const Node> sources, std::size_t batch) {
  Buffer<Node> waiting(graph.nodes());
  for (const Node source : sources) ++waiting[source];
  Buffer<Node> order;
  const auto take = [&](Node v, std::size_t full) {
    for (; waiting[v] > 0 && order.size() < full; --waiting[v]) order.push_back(v);
  };

  // All the searches together look at each arc a few times, however many sources there are.
  const Arc effort = 4 * batch * (graph.arcs() / std::max<std::size_t>(sources.size(), 1) + 1);
  Buffer<Node> met_in_ball(graph.nodes());
  std::vector<Node> queue;
  Node ball = 0;
  for (Node seed = 0; seed < graph.nodes(); ++seed) {
    while (waiting[seed] > 0) {
      const std::size_t full = (order.size() / batch + 1) * batch;
      const Arc allowed = effort * (full - order.size()) / batch;
      met_in_ball[seed] = ++ball;
      queue.assign(1, seed);
      take(seed, full);
      Arc looked = 0;
      for (std::size_t next = 0; next < queue.size() && order.size() < full && looked < allowed;
           ++next) {
        for (const Node w : graph.neighbours(queue[next])) {
          if (order.size() == full || ++looked > allowed) break;
          if (std::exchange(met_in_ball[w], ball) == ball) continue;
          queue.push_back(w);
          take(w, full);
        }
      }
      allow_interruption(looked);
    }
  }
  return order;
}

}  // namespace betwixt
