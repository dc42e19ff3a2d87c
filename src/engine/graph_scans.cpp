#include "engine/graph_scans.hpp"

#include <atomic>
#include <bit>
#include <cstring>
#include <numeric>

#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// A breadth-first search with a bit for each of 64 starts. Collective over the team.
class HopSearch {
 public:
  explicit HopSearch(const HeldGraph& held)
      : held_(held),
        rows_(held.graph),
        first_(held.first_node()),
        seen_(filled<std::uint64_t>(held.own_nodes())),
        fresh_(filled<std::uint64_t>(held.own_nodes())),
        arriving_(filled<std::uint64_t>(held.own_nodes())),
        mail_(held.team.size()) {
    const Units starts = Units::scattered(held.nodes(), 1);
    for (unsigned i = 0; i < std::min<Node>(held.nodes(), 64); ++i) {
      const Node v = static_cast<Node>(starts.at(i)) - first_;
      if (v < seen_.size()) seen_[v] = fresh_[v] = std::uint64_t{1} << i;
    }
  }

  /// Goes one hop further. Returns how many pairs of a start and a node that finds.
  std::uint64_t advance() {
    const bool pulls = !rows_.directed && held_.team.size() == 1 && fresh_arcs_ > rows_.arcs() / 4;
    held_.team.together([&] { pulls ? pull() : push(); });
    held_.team.exchange(mail_);
    for (const Arrival& arrival : mail_.in) arriving_[arrival.node - first_] |= arrival.starts;
    std::atomic<std::uint64_t> found = 0;
    fresh_arcs_ = 0;
    held_.team.together([&] {
      parallel_chunks(rows_.nodes(), light_grain, [&](Node first, Node end) {
        std::uint64_t pairs = 0;
        Arc arcs = 0;
        for (Node v = first; v < end; ++v) {
          seen_[v] |= fresh_[v] = std::exchange(arriving_[v], 0) & ~seen_[v];
          if (fresh_[v] == 0) continue;
          pairs += static_cast<std::uint64_t>(std::popcount(fresh_[v]));
          arcs += rows_.degree(v);
        }
        found += pairs;
        fresh_arcs_ += arcs;
      });
    });
    return held_.team.sum(found.load());
  }

 private:
  struct Arrival {
    Node node;
    std::uint64_t starts;
  };

  /// The ranks of a team have one mailbox each, and so take one thread each.
  void push() {
    const bool shared = held_.team.size() == 1 && parallel_threads() > 1;
    parallel_for(rows_.nodes(), shared ? rows_.grain() : rows_.nodes(), [&](Node v) {
      if (fresh_[v] == 0) return;
      const std::uint64_t starts = fresh_[v];
      if (shared) {
        for (const Node head : rows_.neighbours(v)) prefetch(&arriving_[head]);
      }
      for (const Node head : rows_.neighbours(v)) {
        if (shared) {
          std::atomic_ref(arriving_[head]).fetch_or(starts, std::memory_order_relaxed);
        } else if (head - first_ < arriving_.size()) {
          arriving_[head - first_] |= starts;
        } else {
          mail_.out[held_.partition.owner(head)].push_back({head, starts});
        }
      }
      allow_interruption(rows_.degree(v));
    });
  }

  void pull() {
    parallel_for(rows_.nodes(), rows_.grain(), [&](Node v) {
      if (~seen_[v] == 0) return;
      std::uint64_t starts = 0;
      for (Arc a = rows_.offsets[v]; a < rows_.offsets[v + 1]; ++a) {
        prefetch(&fresh_[rows_.heads[std::min(a + 32, rows_.arcs() - 1)]]);
        starts |= fresh_[rows_.heads[a]];
      }
      arriving_[v] = starts;
    });
  }

  const HeldGraph& held_;
  const Graph& rows_;
  Node first_;
  Buffer<std::uint64_t> seen_;
  Buffer<std::uint64_t> fresh_;
  Buffer<std::uint64_t> arriving_;
  std::atomic<Arc> fresh_arcs_ = 0;
  Mail<Arrival> mail_;
};

double search_for_mean_hops(const HeldGraph& held, unsigned most) {
  HopSearch search(held);
  std::uint64_t pairs = 0;
  std::uint64_t hops = 0;
  for (unsigned depth = 1; depth <= most; ++depth) {
    const std::uint64_t found = search.advance();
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
    const Graph& rows = held.graph;
    // A batch of the nodes at a time, so that the root never holds all the edges twice.
    const std::size_t batch = rows.grain() * (4 * parallel_threads() - 3);
    for (std::size_t start = 0; start < rows.nodes(); start += batch) {
      const auto list_wanted = [&](std::size_t first, std::size_t end, auto& list) {
        for (auto v = static_cast<Node>(start + first); v < start + end; ++v) {
          const Node tail = held.first_node() + v;
          for (Arc a = rows.offsets[v]; a < rows.offsets[v + 1]; ++a) {
            const Node head = rows.heads[a];
            if ((rows.directed || tail < head) && wanted(tail, head))
              list.push_back({tail, head, rows.length(a)});
          }
        }
      };
      for (const Streamed edge :
           collect<Streamed>(std::min(batch, rows.nodes() - start), rows.grain(), list_wanted))
        world.root() ? visit(edge.tail, edge.head, edge.length) : own.push_back(edge);
      allow_interruption_now();
    }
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
  const auto is_kept = [](Node number) { return number != no_node; };
  if (std::ranges::all_of(numbers, is_kept)) return held;
  const std::span<const Node> own = numbers.subspan(held.first_node(), rows.nodes());
  const auto lowest = std::ranges::find_if(own, is_kept);
  const Node first = lowest == own.end() ? 0 : *lowest;
  Graph kept;
  world.together([&] {
    kept = mapped(
        rows, static_cast<Node>(std::ranges::count_if(own, is_kept)), [&](std::span<Edge> edges) {
          for (Edge& edge : edges)
            edge = {is_kept(own[edge.tail]) ? own[edge.tail] - first : no_node, numbers[edge.head]};
        });
  });
  return held.with_rows(kept, world);
}

double mean_hops(const HeldGraph& held, unsigned most, const Communicator& world) {
  double hops = 0;
  world.together([&] { hops = held.peers.root() ? search_for_mean_hops(held, most) : 0; });
  world.broadcast(hops);
  return hops;
}

}  // namespace betwixt
