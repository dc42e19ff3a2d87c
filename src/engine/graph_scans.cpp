#include "engine/graph_scans.hpp"

#include <bit>
#include <cstring>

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

/// Collective over the team. A breadth-first search with a bit for each of 64 starts.
double search_for_mean_hops(const HeldGraph& held, unsigned most) {
  struct Arrival {
    Node node;
    std::uint64_t starts;
  };
  const Node first = held.first_node();
  const Node own = held.own_nodes();
  Buffer<std::uint64_t> seen(own);
  Buffer<std::uint64_t> fresh(own);
  Buffer<std::uint64_t> arriving(own);
  const Units starts = Units::scattered(held.nodes(), 1);
  for (unsigned i = 0; i < std::min<Node>(held.nodes(), 64); ++i) {
    const Node v = static_cast<Node>(starts.at(i)) - first;
    if (v < own) seen[v] = fresh[v] = std::uint64_t{1} << i;
  }
  Mail<Arrival> mail(held.team.size());
  std::uint64_t pairs = 0;
  std::uint64_t hops = 0;
  for (unsigned depth = 1; depth <= most; ++depth) {
    for (Node v = 0; v < own; ++v) {
      if (fresh[v] == 0) continue;
      for (const Node head : held.graph.neighbours(v)) {
        if (head - first < own) {
          arriving[head - first] |= fresh[v];
        } else {
          mail.out[held.partition.owner(head)].push_back({head, fresh[v]});
        }
      }
    }
    held.team.exchange(mail);
    for (const Arrival& arrival : mail.in) arriving[arrival.node - first] |= arrival.starts;
    std::uint64_t found = 0;
    for (Node v = 0; v < own; ++v) {
      seen[v] |= fresh[v] = std::exchange(arriving[v], 0) & ~seen[v];
      found += static_cast<std::uint64_t>(std::popcount(fresh[v]));
    }
    found = held.team.sum(found);
    if (found == 0) break;
    pairs += found;
    hops += found * depth;
  }
  return pairs == 0 ? 0 : static_cast<double>(hops) / static_cast<double>(pairs);
}

}  // namespace

void stream_edges(const HeldGraph& held, const Communicator& world,
                  const std::function<bool(Node, Node)>& wanted,
                  const std::function<void(Node, Node, double)>& visit) {
  struct Streamed {
    Node tail;
    Node head;
    double length;
  };
  Buffer<Streamed> own;
  world.together([&] {
    if (!held.peers.root()) return;
    held.each_own_edge([&](Node tail, Node head, Arc a) {
      if (!wanted(tail, head)) return;
      const double length = held.graph.length(a);
      world.root() ? visit(tail, head, length) : own.push_back({tail, head, length});
    });
  });
  if (!held.peers.root()) return;
  held.team.stream_to_root(std::as_bytes(std::span(own)), sizeof(Streamed),
                           [&](Communicator::Bytes bytes) {
                             for (std::size_t at = 0; at < bytes.size(); at += sizeof(Streamed)) {
                               Streamed edge{};
                               std::memcpy(&edge, &bytes[at], sizeof edge);
                               visit(edge.tail, edge.head, edge.length);
                             }
                           });
}

Graph outline(const HeldGraph& held, const Communicator& world) {
  if (!held.partitioned) return held.graph;
  EdgeList list{.nodes = held.nodes()};
  stream_edges(
      held, world, [](Node, Node) { return true; },
      [&](Node tail, Node head, double /*length*/) {
        list.add(tail, head);
        if (list.edges.size() > Arc{3} * list.nodes)
          list = outline_of(find_blocks(build_graph(std::move(list))));
      });
  Graph graph;
  world.on_root([&] { graph = build_graph(std::move(list)); });
  return graph;
}

HeldGraph induced(const HeldGraph& held, std::span<const Node> numbers, const Communicator& world) {
  const Graph& rows = held.graph;
  Graph kept{rows.directed, rows.weighted, {}, {}, {}};
  world.together([&] {
    Buffer<Arc> offsets(1);
    Buffer<Node> heads;
    Buffer<double> lengths;
    for (Node v = 0; v < rows.nodes(); ++v) {
      if (numbers[held.first_node() + v] == no_node) continue;
      for (Arc a = rows.offsets[v]; a < rows.offsets[v + 1]; ++a) {
        if (numbers[rows.heads[a]] == no_node) continue;
        heads.push_back(numbers[rows.heads[a]]);
        if (rows.weighted) lengths.push_back(rows.lengths[a]);
      }
      offsets.push_back(heads.size());
    }
    kept = {rows.directed, rows.weighted, std::move(offsets), std::move(heads), std::move(lengths)};
  });
  if (!held.partitioned) return HeldGraph::whole(world, kept);
  return {kept,
          {bounds_from(kept.nodes(), held.team), bounds_from(kept.arcs(), held.team)},
          true,
          held.team,
          held.peers};
}

double mean_hops(const HeldGraph& held, unsigned most, const Communicator& world) {
  double hops = held.peers.root() ? search_for_mean_hops(held, most) : 0;
  world.broadcast(hops);
  return hops;
}

}  // namespace betwixt
