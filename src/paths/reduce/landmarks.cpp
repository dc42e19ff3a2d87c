#include "paths/reduce/landmarks.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <queue>

#include "paths/brandes/dag.hpp"
#include "paths/brandes/frontier.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

constexpr std::size_t landmarks = 32;
/// Whole numbers throughout, so that every machine makes the same batches.
using Position = std::array<std::uint8_t, landmarks>;
using Direction = std::array<std::int32_t, landmarks>;

struct Item {
  Position position;
  Node source;
  std::int32_t key;
};

Node landmark(const Graph& graph, std::size_t index) {
  return graph.heads[(2 * index + 1) * graph.arcs() / (2 * landmarks)];
}

/// Sets each position to the hops to the landmarks, by one search from all of them. A source with
/// no path to a landmark gets one more hop than the farthest node that has one.
void place_by_hops(const Graph& graph, const Graph& backward, std::span<Item> items) {
  Frontier<Lanes> frontier(graph.nodes(), nullptr);
  for (std::size_t i = 0; i < landmarks; ++i) frontier.arrive(landmark(graph, i), Lanes{1} << i);
  Buffer<Position> hops(graph.nodes());
  Position beyond{};
  std::vector<Visit> level;
  for (unsigned depth = 0; depth == 0 || !level.empty(); ++depth) {
    level.clear();
    frontier.advance([&](Node v, Lanes lanes, bool) { level.push_back({lanes, v}); });
    for (const auto [lanes, v] : level) {
      each_lane(lanes, [&, v = v](unsigned i) {
        hops[v][i] = static_cast<std::uint8_t>(std::min(depth, 255U));
        beyond[i] = static_cast<std::uint8_t>(std::min(depth + 1, 255U));
      });
      for (const Node tail : backward.neighbours(v)) frontier.arrive(tail, lanes);
      allow_interruption(1 + backward.degree(v));
    }
  }
  for (Item& item : items) {
    for (std::size_t i = 0; i < landmarks; ++i)
      item.position[i] =
          (frontier.seen()[item.source] >> i & 1U) != 0 ? hops[item.source][i] : beyond[i];
  }
}

/// From `start` along the arcs of `backward`; infinite where there is no path.
std::vector<double> distances_to(const Graph& backward, Node start) {
  std::vector<double> distance(backward.nodes(), INFINITY);
  using Entry = std::pair<double, Node>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
  const auto offer = [&](Node v, double length) {
    if (length < distance[v]) heap.emplace(distance[v] = length, v);
  };
  for (offer(start, 0); !heap.empty();) {
    const auto [length, v] = heap.top();
    heap.pop();
    allow_interruption(1 + backward.degree(v));
    for (Arc a = backward.offsets[v]; a < backward.offsets[v + 1] && length == distance[v]; ++a)
      offer(backward.heads[a], length + backward.length(a));
  }
  return distance;
}

/// As place_by_hops(), with lengths. The unit is 1/200 of the first landmark's largest distance.
void place_by_lengths(const Graph& graph, const Graph& backward, std::span<Item> items) {
  // Each search holds a distance for every node, so only a few run at once.
  const std::size_t at_once = std::min<std::size_t>(std::bit_floor(parallel_threads()), 4);
  double unit = 0;
  for (std::size_t first = 0; first < landmarks; first += at_once) {
    std::vector<std::vector<double>> distances(at_once);
    std::vector<double> farthest(at_once);
    parallel_tasks(at_once, [&](std::size_t i) {
      distances[i] = distances_to(backward, landmark(graph, first + i));
      double most = 0;
      for (const double length : distances[i])
        most = std::isinf(length) ? most : std::max(most, length);
      farthest[i] = most;
    });
    for (std::size_t i = 0; i < at_once; ++i) {
      if (unit == 0) unit = farthest[i] / 200;
      parallel_for(items.size(), light_grain, [&](std::size_t k) {
        const double found = distances[i][items[k].source];
        const double length = std::isinf(found) ? farthest[i] + unit : found;
        items[k].position[first + i] =
            static_cast<std::uint8_t>(unit > 0 ? std::min(255.0, length / unit) : 0);
      });
    }
  }
}

std::int32_t along(const Direction& direction, const Position& position) {
  return std::inner_product(direction.begin(), direction.end(), position.begin(), 0);
}

/// Bisects recursively, each time by a few steps of 2-means with fixed sizes for the halves.
void split(std::span<Item> items, std::size_t batch) {
  // A tile skips the DAG arcs that its lanes do not use, so a batch is split on into tiles.
  if (items.size() <= batch) batch = std::min<std::size_t>(batch, tile_lanes);
  if (items.size() <= batch) return;
  const std::size_t left = ((items.size() + batch - 1) / batch + 1) / 2 * batch;
  Direction direction{};
  for (std::size_t i = 0; i < landmarks; ++i)
    direction[i] = items.back().position[i] - items[0].position[i] + 1;
  const auto in_order = [](const Item& a, const Item& b) {
    return std::pair(a.key, a.source) < std::pair(b.key, b.source);
  };
  for (int step = 0;; ++step) {
    allow_interruption(items.size());
    parallel_for(items.size(), light_grain,
                 [&](std::size_t k) { items[k].key = along(direction, items[k].position); });
    if (step == 5) break;
    std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(left), items.end(),
                     in_order);
    std::array<std::array<std::int64_t, landmarks>, 2> totals{};
    for (std::size_t k = 0; k < items.size(); ++k) {
      for (std::size_t i = 0; i < landmarks; ++i)
        totals[k < left ? 0 : 1][i] += items[k].position[i];
    }
    for (std::size_t i = 0; i < landmarks; ++i) {
      direction[i] = static_cast<std::int32_t>(
          256 * totals[1][i] / static_cast<std::int64_t>(items.size() - left) -
          256 * totals[0][i] / static_cast<std::int64_t>(left));
    }
  }
  std::sort(items.begin(), items.end(), in_order);
  const std::array halves = {items.first(left), items.subspan(left)};
  parallel_for(halves.size(), items.size() < 1024 ? 2 : 1,
               [&](std::size_t i) { split(halves[i], batch); });
}

}  // namespace

Buffer<Node> landmark_order(const UndirectedView& graph, std::span<const Node> sources,
                            std::size_t batch) {
  std::vector<Item> items;
  for (const Node source : sources) items.push_back({{}, source, 0});
  if (graph.arcs() > 0)
    (graph.out.weighted ? place_by_lengths : place_by_hops)(
        graph.out, graph.out.directed ? graph.in : graph.out, items);
  split(items, batch);
  Buffer<Node> order;
  for (const Item& item : items) order.push_back(item.source);
  return order;
}

}  // namespace betwixt
