#include "graph/breadth_first.hpp"

#include <atomic>

#include "support/parallel.hpp"

namespace betwixt {

BreadthFirst::BreadthFirst(UndirectedView graph)
    : graph_(std::move(graph)),
      seen_(graph_.nodes() / 64 + 1),
      parent_places_(filled(graph_.nodes(), no_node)),
      grain_(graph_.out.grain() / 4 + 1) {}

void BreadthFirst::run(Node start, const OnLevel& on_level) {
  if (has_seen(start)) return;
  auto first = static_cast<Node>(order.size());
  leave_out(start);
  parent_places_[start] = first;
  order.push_back(start);
  while (first < order.size()) {
    const auto end = static_cast<Node>(order.size());
    if ((on_level && !on_level(first, end)) || end == graph_.nodes()) return;
    if (end - first > grain_ && parallel_threads() > 1) {
      expand_in_parallel(first, end);
    } else {
      expand(first, end);
    }
    first = end;
  }
}

void BreadthFirst::clear() {
  for (const Node v : order) {
    seen_[v / 64] &= ~bit_of(v);
    parent_places_[v] = no_node;
  }
  order.clear();
}

void BreadthFirst::expand(Node first, Node end) {
  for (Node i = first; i < end; ++i) {
    graph_.fetch_ahead(order, i);
    graph_.each_neighbour(order[i], [&](Node w) {
      if (has_seen(w)) return true;
      leave_out(w);
      parent_places_[w] = i;
      order.push_back(w);
      return true;
    });
    allow_interruption(1 + graph_.out.degree(order[i]));
  }
}

/// A node goes to the earliest place that claims it.
void BreadthFirst::expand_in_parallel(Node first, Node end) {
  struct Claim {
    Node node;
    Node place;
  };
  const auto try_claim = [&](Claim claim) {
    const std::atomic_ref place(parent_places_[claim.node]);
    for (Node known = place.load(std::memory_order_relaxed); claim.place < known;) {
      if (place.compare_exchange_weak(known, claim.place, std::memory_order_relaxed)) return true;
    }
    return false;
  };
  const Buffer<Claim> claims =
      collect<Claim>(end - first, grain_, [&](Node from, Node to, std::vector<Claim>& list) {
        for (Node i = first + from; i < first + to; ++i) {
          graph_.fetch_ahead(order, i);
          graph_.each_neighbour(order[i], [&](Node w) {
            if (!has_seen(w)) list.push_back({w, i});
            return true;
          });
        }
        std::size_t kept = 0;
        for (std::size_t i = 0; i < list.size(); ++i) {
          prefetch(&parent_places_[list[std::min(i + 32, list.size() - 1)].node]);
          if (try_claim(list[i])) list[kept++] = list[i];
        }
        list.resize(kept);
      });
  const Buffer<Node> found = collect<Node>(
      claims.size(), light_grain / 8, [&](std::size_t from, std::size_t to, auto& list) {
        for (const Claim claim : std::span(claims).subspan(from, to - from)) {
          if (parent_places_[claim.node] == claim.place) list.push_back(claim.node);
        }
      });
  for (const Node v : found) leave_out(v);
  order.append(found);
}

}  // namespace betwixt
