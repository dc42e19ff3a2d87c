#include "engine/held_graph.hpp"

#include <numeric>

namespace betwixt {
namespace {

/// The partition bounds of a team in which this rank has `own` elements.
template <class Index>
std::vector<Index> bounds_from(Index own, const Communicator& team) {
  Buffer<Index> sizes;
  team.gather_all<Index>({&own, 1}, sizes);
  std::vector<Index> bounds(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), bounds.begin() + 1);
  return bounds;
}

template <class T>
Buffer<T> add_both_arcs(const HeldGraph& held, std::span<const T> arcs) {
  const Graph& graph = held.graph;
  if (graph.directed) return Buffer<T>(arcs);
  const Node first = held.first_node();

  // An edge is listed at its smaller end, to which the larger end sends its arc's value.
  struct ArcValue {
    Node smaller;
    T value;
  };
  const Communicator& team = held.team;
  Mail<ArcValue> mail(team.size());
  Buffer<T> totals;
  totals.reserve(graph.arcs());
  Buffer<Arc> next(graph.nodes());  // for each node, its first edge that lacks the second value
  for (Node v = 0; v < graph.nodes(); ++v) {
    next[v] = totals.size();
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
      const Node head = graph.heads[a];
      if (head > first + v) {
        totals.push_back(arcs[a]);
      } else if (head >= first) {
        totals[next[head - first]++] += arcs[a];
      } else {
        mail.out[held.partition.owner(head)].push_back({head, arcs[a]});
      }
    }
  }
  team.exchange(mail);
  for (const auto [smaller, value] : mail.in) totals[next[smaller - first]++] += value;
  return totals;
}

}  // namespace

HeldGraph HeldGraph::whole(const Communicator& world, Graph graph) {
  Node nodes = graph.nodes();
  Arc arcs = graph.arcs();
  world.broadcast(nodes);
  world.broadcast(arcs);
  world.broadcast(graph.directed);
  world.broadcast(graph.weighted);
  std::vector<Node> zones(graph.zones.begin(), graph.zones.end());
  world.broadcast(zones);
  graph.zones = Buffer<Node>(std::span<const Node>(zones));
  return {.graph = std::move(graph), .partition = {{0, nodes}, {0, arcs}}, .peers = world};
}

HeldGraph HeldGraph::with_rows(Graph rows, const Communicator& world) const {
  if (!partitioned) return whole(world, std::move(rows));
  return {
      rows, {bounds_from(rows.nodes(), team), bounds_from(rows.arcs(), team)}, true, team, peers};
}

Buffer<double> edge_totals(const HeldGraph& held, std::span<const double> arcs) {
  return add_both_arcs(held, arcs);
}

Buffer<std::uint64_t> edge_totals(const HeldGraph& held, std::span<const std::uint64_t> arcs) {
  return add_both_arcs(held, arcs);
}

std::size_t own_edges(const HeldGraph& held) {
  if (!held.partitioned) return held.edges();
  std::size_t count = 0;
  held.each_own_edge([&](Node, Node, Arc) { ++count; });
  return count;
}

}  // namespace betwixt
