#include "paths/profile.hpp"

#include <numeric>

#include "engine/units.hpp"
#include "graph/build.hpp"

namespace betwixt {

PlainSearch::PlainSearch(Graph graph)
    : distances(graph.nodes(), no_cutoff),
      hops(graph.nodes()),
      graph_(std::move(graph)),
      heap_(graph_.weighted ? graph_.nodes() : 0) {}

void PlainSearch::run(Node source, double cutoff) {
  for (const Node v : reached) distances[v] = no_cutoff;
  reached.clear();
  const auto arrive = [&](Node v, double distance, Node after) {
    distances[v] = distance;
    hops[v] = after;
    graph_.weighted ? heap_.offer(v, distance) : reached.push_back(v);
  };
  arrive(source, 0, 0);
  const UndirectedView view{graph_};
  for (std::size_t next = 0; next < reached.size() || !heap_.empty(); ++next) {
    if (graph_.weighted) reached.push_back(heap_.pop());
    const Node v = reached[next];
    view.fetch_ahead(reached, next);
    for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
      const double offer = distances[v] + graph_.length(a);
      if (offer < distances[graph_.heads[a]] && offer <= cutoff)
        arrive(graph_.heads[a], offer, hops[v] + 1);
    }
  }
}

Probe probe(const Graph& graph, std::span<const Node> sources, double cutoff) {
  const Units targets = Units::scattered(graph.nodes(), 1);
  PlainSearch back(reversed(graph));
  double pairs = 0;
  double hops = 0;
  double nodes = 0;
  double visits = 0;
  std::uint64_t searches = 0;
  std::vector<Node> depths;
  // Small searches are cheap, and differ more.
  for (Arc seen = 0;
       searches < std::min<Arc>(targets.count(), 24) && 2 * seen < 3 * Arc{graph.nodes()};
       seen += back.reached.size()) {
    back.run(static_cast<Node>(targets.at(searches++)), cutoff);
    for (std::size_t first = 0; first < sources.size(); first += max_lanes) {
      depths.clear();
      for (const Node s :
           sources.subspan(first, std::min<std::size_t>(max_lanes, sources.size() - first))) {
        if (back.distances[s] != no_cutoff) depths.push_back(back.hops[s]);
      }
      pairs += static_cast<double>(depths.size());
      hops = std::accumulate(depths.begin(), depths.end(), hops);
      nodes += depths.empty() ? 0 : 1;
      std::sort(depths.begin(), depths.end());
      visits += static_cast<double>(std::unique(depths.begin(), depths.end()) - depths.begin());
    }
  }
  if (pairs == 0) return {};
  return {pairs / static_cast<double>(searches * sources.size()), hops / pairs, pairs / nodes,
          pairs / visits};
}

double widest_level(const UndirectedView& graph) {
  std::vector<bool> seen(graph.nodes());
  for (Node v = 0; v < graph.nodes(); ++v)
    seen[v] = graph.degree(v) * graph.degree(v) > graph.arcs();
  Buffer<Node> reached;
  const auto arrive = [&](Node v) {
    if (!seen[v]) reached.push_back(v);
    seen[v] = true;
    return true;
  };
  std::size_t largest = 0;
  double widest = 1;
  for (Node start = 0; start < graph.nodes() && 2 * largest < graph.nodes(); ++start) {
    reached.clear();
    arrive(start);
    std::size_t width = 0;
    for (std::size_t next = 0; next < reached.size();) {
      const std::size_t end = reached.size();
      width = std::max(width, end - next);
      for (; next < end; ++next) {
        graph.fetch_ahead(reached, next);
        graph.each_neighbour(reached[next], arrive);
      }
    }
    if (reached.size() <= largest) continue;
    largest = reached.size();
    widest = static_cast<double>(width) / static_cast<double>(largest);
  }
  return widest;
}

}  // namespace betwixt
