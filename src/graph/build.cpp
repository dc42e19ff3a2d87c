#include "graph/build.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>
#include <utility>
#include <vector>

#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// A graph whose arrays can still be written.
struct Lists {
  bool weighted = false;
  Buffer<Arc> offsets;
  Buffer<Node> heads;
  Buffer<double> lengths;

  [[nodiscard]] Node nodes() const { return static_cast<Node>(offsets.size() - 1); }
  void resize(Arc arcs) {
    heads.resize(arcs);
    if (weighted) lengths.resize(arcs);
  }
  void set(Arc arc, Node head, double length) {
    heads[arc] = head;
    if (weighted) lengths[arc] = length;
  }
  [[nodiscard]] double length(Arc arc) const { return weighted ? lengths[arc] : 1.0; }

  Graph freeze(bool directed) && {
    heads.shrink_to_fit();
    lengths.shrink_to_fit();
    return {directed, weighted, std::move(offsets), std::move(heads), std::move(lengths)};
  }
};

/// A counting sort by tail of the arcs that each_arc(emit) passes to emit(tail, head, length).
template <class Arcs>
Lists group_by_tail(Node nodes, bool weighted, const Arcs& each_arc) {
  Lists lists{weighted, Buffer<Arc>(std::size_t{nodes} + 2), {}, {}};
  Arc* const counts = lists.offsets.data() + 2;
  each_arc([&](Node tail, Node, double) { ++counts[tail]; });
  std::partial_sum(lists.offsets.begin(), lists.offsets.end(), lists.offsets.begin());
  lists.resize(lists.offsets[std::size_t{nodes} + 1]);
  // Filling moves each start up to the next one, which leaves the offsets in their places.
  Arc* const cursors = lists.offsets.data() + 1;
  each_arc([&](Node tail, Node head, double length) { lists.set(cursors[tail]++, head, length); });
  lists.offsets.resize(std::size_t{nodes} + 1);
  return lists;
}

/// A repeated edge's lengths come in ascending order, so the order of a file leaves no trace in a
/// sum.
void sort_and_merge(Lists& lists, Merge merge) {
  std::vector<std::pair<Node, double>> pairs;
  Arc begin = 0;
  Arc kept = 0;
  for (Node v = 0; v < lists.nodes(); ++v) {
    const Arc end = lists.offsets[v + 1];
    allow_interruption(1 + end - begin);
    if (lists.weighted) {
      pairs.clear();
      for (Arc a = begin; a < end; ++a) pairs.emplace_back(lists.heads[a], lists.lengths[a]);
      std::sort(pairs.begin(), pairs.end());
      for (Arc a = begin; a < end; ++a)
        lists.set(a, pairs[a - begin].first, pairs[a - begin].second);
    } else if (!std::is_sorted(lists.heads.data() + begin, lists.heads.data() + end)) {
      std::sort(lists.heads.data() + begin, lists.heads.data() + end);
    }
    Node previous = no_node;
    for (Arc a = begin; a < end; ++a) {
      const Node head = lists.heads[a];
      if (head != previous) {
        lists.set(kept++, head, lists.length(a));
      } else if (merge != Merge::least) {
        lists.set(kept - 1, head,
                  lists.length(a) + (merge == Merge::sum ? lists.length(kept - 1) : 0));
      }
      previous = head;
    }
    lists.offsets[v + 1] = kept;
    begin = end;
  }
  lists.resize(kept);
}

/// Turns sorted lists that hold each edge at its smaller end into lists that hold it at both, in
/// place: each list moves up to the end of its final room, and the smaller neighbours fill the gap.
void mirror(Lists& lists) {
  const Node n = lists.nodes();
  Buffer<Node> smaller(n);
  for (const Node head : lists.heads) ++smaller[head];
  Arc shift = lists.heads.size();
  lists.resize(2 * shift);
  for (Node v = n; v-- > 0;) {
    for (Arc a = lists.offsets[v + 1]; a-- > lists.offsets[v];) {
      lists.set(a + shift, lists.heads[a], lists.length(a));
    }
    lists.offsets[v + 1] += shift;
    shift -= std::exchange(smaller[v], 0);
  }
  for (Node v = 0; v < n; ++v) {
    allow_interruption(1 + lists.offsets[v + 1] - lists.offsets[v]);
    for (Arc a = lists.offsets[v] + smaller[v]; a < lists.offsets[v + 1]; ++a) {
      // A gap that is not filled yet holds some node too.
      const Node later = lists.heads[std::min(a + 32, lists.heads.size() - 1)];
      prefetch(&lists.offsets[later]);
      prefetch(&smaller[later]);
      const Node soon = lists.heads[std::min(a + 16, lists.heads.size() - 1)];
      prefetch(lists.heads.data() + lists.offsets[soon] + smaller[soon]);
      const Node head = lists.heads[a];
      lists.set(lists.offsets[head] + smaller[head]++, v, lists.length(a));
    }
  }
}

/// Sorts a list whose heads are distinct.
void sort_list(Lists& lists, Arc begin, Arc end, std::vector<std::pair<Node, double>>& pairs) {
  const std::span<Node> heads(lists.heads.data() + begin, end - begin);
  if (std::ranges::is_sorted(heads)) return;
  constexpr std::size_t few = 64;
  if (!lists.weighted && heads.size() > few) return static_cast<void>(std::ranges::sort(heads));
  pairs.resize(heads.size());
  for (std::size_t i = 0; i < heads.size(); ++i) {
    // Counting the smaller heads takes no branches.
    Node place = heads.size() > few ? static_cast<Node>(i) : 0;
    if (heads.size() <= few) {
      for (const Node head : heads) place += head < heads[i] ? 1U : 0U;
    }
    pairs[place] = {heads[i], lists.length(begin + i)};
  }
  if (heads.size() > few) std::ranges::sort(pairs);
  for (const auto& [head, length] : pairs) lists.set(begin++, head, length);
}

constexpr std::size_t edges_at_once = 512;

/// Calls visit(edges, first) with the mapped arcs from arc `first` on. They come many at a time, so
/// that their loads from memory overlap. All the arcs of one node come on one thread.
template <class Visitor>
void each_mapped(const Graph& graph, const EdgeMapping& mapping, const Visitor& visit) {
  parallel_chunks(graph.nodes(), graph.grain(), [&](Node tail, Node end) {
    std::array<Edge, edges_at_once> room;
    for (Arc a = tail < end ? graph.offsets[tail] : 0; tail < end && a < graph.offsets[end];) {
      const std::span edges(room.data(), std::min<Arc>(room.size(), graph.offsets[end] - a));
      const Arc first = a;
      for (Edge& edge : edges) {
        while (a == graph.offsets[tail + 1]) ++tail;
        edge = {tail, graph.heads[a++]};
      }
      mapping(edges);
      visit(edges, first);
      allow_interruption(edges.size());
    }
  });
}

}  // namespace

Graph build_graph(EdgeList list, Cleaning* cleaning, Merge merge) {
  const std::uint64_t given = list.edges.size();
  // An undirected edge is listed at its smaller end.
  Lists lists = group_by_tail(list.nodes, list.weighted, [&](const auto& emit) {
    for (std::size_t i = 0; i < given; ++i) {
      auto [tail, head] = list.edges[i];
      if (!list.directed)
        std::tie(tail, head) = std::pair(std::min(tail, head), std::max(tail, head));
      if (tail != head) emit(tail, head, list.weighted ? list.lengths[i] : 1.0);
      if (i % light_grain == light_grain - 1) allow_interruption_now();
    }
  });
  list.edges = {};
  list.lengths = {};
  const std::uint64_t proper = lists.heads.size();
  sort_and_merge(lists, merge);
  if (cleaning != nullptr) *cleaning = {given - proper, proper - lists.heads.size()};
  if (!list.directed) mirror(lists);
  return std::move(lists).freeze(list.directed);
}

Buffer<Edge> edges_of(const Graph& graph) {
  Buffer<Edge> edges;
  graph.each_edge([&](Node tail, Node head, Arc) { edges.push_back({tail, head}); });
  return edges;
}

Graph reversed(const Graph& graph) {
  if (!graph.directed) return graph;
  return mapped(
      graph, graph.nodes(), [](std::span<Edge>) {}, true);
}

bool is_symmetric(const Graph& graph) {
  std::atomic<bool> symmetric = true;
  parallel_for(graph.nodes(), graph.grain(), [&](Node v) {
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1] && symmetric; ++a) {
      const auto list = graph.neighbours(graph.heads[a]);
      const auto back = std::ranges::lower_bound(list, v);
      if (back == list.end() || *back != v ||
          graph.length(static_cast<Arc>(&*back - graph.heads.data())) != graph.length(a))
        symmetric = false;
    }
  });
  return symmetric;
}

Graph skeleton(const Graph& graph) {
  if (!graph.directed) return {false, false, graph.offsets, graph.heads, {}};
  const Graph back = reversed({true, false, graph.offsets, graph.heads});
  return graph_by_lists(graph.nodes(), graph.grain(), [&](Node v, std::vector<Node>& heads) {
    std::ranges::set_union(graph.neighbours(v), back.neighbours(v), std::back_inserter(heads));
  });
}

Graph mapped(const Graph& graph, Node nodes, const EdgeMapping& mapping, bool turn) {
  turn = turn && graph.directed;
  Lists lists{graph.weighted, filled<Arc>(std::size_t{nodes} + 2), {}, {}};
  // Only where the arcs are turned do several threads add to one list.
  const bool shared = turn && parallel_threads() > 1;
  const auto each_place = [&](Arc* cursors, const auto& put) {
    each_mapped(graph, mapping, [&](std::span<Edge> edges, Arc first) {
      if (turn) {
        for (Edge& edge : edges) edge = {edge.head, edge.tail};
      }
      for (const Edge edge : edges) prefetch(cursors + (edge.tail == no_node ? 0 : edge.tail));
      std::array<Arc, edges_at_once> places;
      for (std::size_t i = 0; i < edges.size(); ++i) {
        Edge& edge = edges[i];
        if (edge.tail == no_node) edge.head = no_node;
        if (edge.head == no_node) continue;
        places[i] =
            shared ? std::atomic_ref(cursors[edge.tail]).fetch_add(1) : cursors[edge.tail]++;
      }
      put(edges, first, places);
    });
  };
  each_place(lists.offsets.data() + 2, [](const auto&...) {});
  std::partial_sum(lists.offsets.begin(), lists.offsets.end(), lists.offsets.begin());
  const Arc arcs = lists.offsets[std::size_t{nodes} + 1];
  lists.heads = filled<Node>(arcs);
  lists.lengths = filled<double>(graph.weighted ? arcs : 0);
  // Filling moves each start up to the next one, which leaves the offsets in their places.
  each_place(lists.offsets.data() + 1, [&](std::span<Edge> edges, Arc first, const auto& places) {
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (edges[i].head != no_node) lists.set(places[i], edges[i].head, graph.length(first + i));
    }
  });
  lists.offsets.resize(std::size_t{nodes} + 1);
  parallel_chunks(nodes, graph.grain(), [&](Node first, Node end) {
    std::vector<std::pair<Node, double>> pairs;
    for (Node v = first; v < end; ++v)
      sort_list(lists, lists.offsets[v], lists.offsets[v + 1], pairs);
  });
  return std::move(lists).freeze(graph.directed);
}

Graph graph_by_lists(Node nodes, std::size_t grain,
                     const std::function<void(Node, std::vector<Node>&)>& add_list) {
  Buffer<Arc> offsets = filled<Arc>(std::size_t{nodes} + 1);
  Buffer<Node> heads =
      collect<Node>(nodes, grain, [&](Node first, Node end, std::vector<Node>& list) {
        for (Node v = first; v < end; ++v) {
          const std::size_t before = list.size();
          add_list(v, list);
          offsets[v + 1] = list.size() - before;
        }
      });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  return {.offsets = std::move(offsets), .heads = std::move(heads)};
}

Graph induced(const Graph& graph, std::span<const Node> kept) {
  const Buffer<Node> place = places_in(kept, graph.nodes());
  return mapped(graph, static_cast<Node>(kept.size()), [&](std::span<Edge> edges) {
    for (Edge& edge : edges) edge = {place[edge.tail], place[edge.head]};
  });
}

Graph with_edges_if(const Graph& graph, const std::function<bool(Arc)>& keeps) {
  EdgeList list{graph.nodes(), graph.directed, graph.weighted, {}, {}};
  graph.each_edge([&](Node tail, Node head, Arc arc) {
    if (keeps(arc)) list.add(tail, head, graph.length(arc));
  });
  return graph.with_arcs_of(build_graph(std::move(list)));
}

Graph without_edges(const Graph& graph, std::span<const Edge> edges) {
  std::vector<bool> is_cut(graph.arcs());
  for (const auto [tail, head] : edges) {
    is_cut[graph.arc(tail, head)] = true;
    if (!graph.directed) is_cut[graph.arc(head, tail)] = true;
  }
  return with_edges_if(graph, [&](Arc arc) { return !is_cut[arc]; });
}

Buffer<Node> in_degrees(const Graph& graph) {
  Buffer<Node> ways_in(graph.nodes());
  for (const Node head : graph.heads) ++ways_in[head];
  return ways_in;
}

Buffer<Node> places_in(std::span<const Node> order, Node size) {
  Buffer<Node> place = filled(size, no_node);
  parallel_for(static_cast<Node>(order.size()), light_grain, [&](Node i) { place[order[i]] = i; });
  return place;
}

}  // namespace betwixt
