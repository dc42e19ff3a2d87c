#include "paths/reduce/balls.hpp"

#include <vector>

#include "graph/ordering.hpp"
#include "support/interruption.hpp"

namespace betwixt {

Buffer<Node> ball_order(const UndirectedView& graph, std::span<const Node> seeds,
                        std::span<const Node> sources, std::size_t batch) {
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
  for (const Node seed : seeds) {
    while (waiting[seed] > 0) {
      const std::size_t full = (order.size() / batch + 1) * batch;
      const Arc allowed = effort * (full - order.size()) / batch;
      met_in_ball[seed] = ++ball;
      queue.assign(1, seed);
      take(seed, full);
      Arc looked = 0;
      for (std::size_t next = 0; next < queue.size() && order.size() < full && looked < allowed;
           ++next) {
        graph.each_neighbour(queue[next], [&](Node w) {
          if (order.size() == full || ++looked > allowed) return false;
          if (std::exchange(met_in_ball[w], ball) == ball) return true;
          queue.push_back(w);
          take(w, full);
          return true;
        });
      }
      allow_interruption(looked);
    }
  }
  return order;
}

Buffer<Node> star_order(const UndirectedView& graph, std::span<const Node> seeds,
                        std::span<const Node> sources) {
  Buffer<Node> waiting(graph.nodes());
  for (const Node source : sources) ++waiting[source];
  Buffer<Node> order;
  const auto take = [&](Node v) {
    for (; waiting[v] > 0; --waiting[v]) order.push_back(v);
    return true;
  };
  // A star of under 32 nodes does not fill two tiles, so those stars follow the seeds' order.
  const Buffer<Node> hubs = hubs_of(graph, 32);
  for (const std::span<const Node> centres : {std::span<const Node>(hubs), seeds}) {
    for (std::size_t i = 0; i < centres.size() && order.size() < sources.size(); ++i) {
      graph.fetch_ahead(centres, i);
      take(centres[i]);
      graph.each_neighbour(centres[i], take);
      allow_interruption(1 + graph.degree(centres[i]));
    }
  }
  return order;
}

}  // namespace betwixt
