#include "jobs/released/orders.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <queue>
#include <vector>

#include "graph/build.hpp"

namespace betwixt::released {
namespace {

constexpr std::size_t landmarks = 32;
/// Whole numbers throughout, so that every machine makes the same batches.
using Position = std::array<std::uint8_t, landmarks>;
using Direction = std::array<std::int64_t, landmarks>;

/// From `landmark` along the arcs of `backward`; infinite where there is no path.
std::vector<double> distances_to(const Graph& backward, Node landmark) {
  std::vector<double> distance(backward.nodes(), INFINITY);
  using Entry = std::pair<double, Node>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
  std::vector<Entry> queue;
  const auto offer = [&](Node v, double length) {
    if (length >= distance[v]) return;
    distance[v] = length;
    backward.weighted ? heap.emplace(length, v) : static_cast<void>(queue.emplace_back(length, v));
  };
  offer(landmark, 0);
  for (std::size_t next = 0; next < queue.size() || !heap.empty();) {
    const auto [length, v] = backward.weighted ? heap.top() : queue[next++];
    if (backward.weighted) heap.pop();
    for (Arc a = backward.offsets[v]; a < backward.offsets[v + 1] && length == distance[v]; ++a) {
      offer(backward.heads[a], length + backward.length(a));
    }
  }
  return distance;
}

struct Item {
  Position position;
  Node source;
  std::int64_t key;
};

std::int64_t along(const Direction& direction, const Position& position) {
  return std::inner_product(direction.begin(), direction.end(), position.begin(), std::int64_t{0});
}

/// A few steps of 2-means, with the halves held to their sizes.
void split(std::span<Item> items, std::size_t batch) {
  if (items.size() <= batch) return;
  const std::size_t left = ((items.size() + batch - 1) / batch + 1) / 2 * batch;
  Direction direction{};
  for (std::size_t i = 0; i < landmarks; ++i)
    direction[i] = items.back().position[i] - items[0].position[i] + 1;
  for (int step = 0; step < 4; ++step) {
    for (Item& item : items) item.key = along(direction, item.position);
    std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) {
      return std::pair(a.key, a.source) < std::pair(b.key, b.source);
    });
    std::array<Direction, 2> totals{};
    for (std::size_t k = 0; k < items.size(); ++k) {
      for (std::size_t i = 0; i < landmarks; ++i)
        totals[k < left ? 0 : 1][i] += items[k].position[i];
    }
    for (std::size_t i = 0; i < landmarks; ++i) {
      direction[i] = 256 * totals[1][i] / static_cast<std::int64_t>(items.size() - left) -
                     256 * totals[0][i] / static_cast<std::int64_t>(left);
    }
  }
  split(items.first(left), batch);
  split(items.subspan(left), batch);
}

}  // namespace

Buffer<Node> landmark_order(const Graph& graph, std::span<const Node> sources, std::size_t batch) {
  std::vector<Item> items;
  for (const Node source : sources) items.push_back({{}, source, 0});
  const Graph backward = reversed(graph);
  double unit = graph.weighted ? 0 : 1;
  for (std::size_t i = 0; i < landmarks && graph.arcs() > 0; ++i) {
    const std::vector<double> distance =
        distances_to(backward, graph.heads[(2 * i + 1) * graph.arcs() / (2 * landmarks)]);
    double farthest = 0;
    for (const double length : distance)
      farthest = std::isinf(length) ? farthest : std::max(farthest, length);
    if (unit == 0) unit = farthest / 200;
    for (Item& item : items) {
      const double length =
          std::isinf(distance[item.source]) ? farthest + unit : distance[item.source];
      item.position[i] = static_cast<std::uint8_t>(unit > 0 ? std::min(255.0, length / unit) : 0);
    }
  }
  split(items, batch);
  Buffer<Node> order;
  for (const Item& item : items) order.push_back(item.source);
  return order;
}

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
    }
  }
  return order;
}

Buffer<double> fold_pendant_sources(const Graph& graph, std::size_t most) {
  const Buffer<Node> ways_in = in_degrees(graph);
  Buffer<double> sources;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (ways_in[v] != 0 || graph.degree(v) != 1) continue;
    if (sources.empty()) sources = Buffer<double>(graph.nodes(), 1);
    double& at_head = sources[graph.neighbours(v).front()];
    if (at_head < static_cast<double>(most)) at_head += std::exchange(sources[v], 0);
  }
  return sources;
}

}  // namespace betwixt::released
