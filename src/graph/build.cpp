#include "graph/build.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "support/interruption.hpp"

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

/// The lists of the edges that each_edge(emit) passes to emit(tail, head, length), each at its
/// smaller end unless they are `directed`.
template <class Edges>
Lists group_edges(Node nodes, bool directed, bool weighted, const Edges& each_edge) {
  return group_by_tail(nodes, weighted, [&](const auto& emit) {
    each_edge([&](Node tail, Node head, double length) {
      emit(directed ? tail : std::min(tail, head), directed ? head : std::max(tail, head), length);
    });
  });
}

}  // namespace

Graph build_graph(EdgeList list, Cleaning* cleaning, Merge merge) {
  const std::uint64_t given = list.edges.size();
  Lists lists = group_edges(list.nodes, list.directed, list.weighted, [&](const auto& emit) {
    for (std::size_t i = 0; i < given; ++i) {
      const auto [tail, head] = list.edges[i];
      if (tail != head) emit(tail, head, list.weighted ? list.lengths[i] : 1.0);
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
  return group_by_tail(graph.nodes(), graph.weighted,
                       [&](const auto& emit) {
                         graph.each_edge([&](Node tail, Node head, Arc a) {
                           emit(head, tail, graph.length(a));
                         });
                       })
      .freeze(true);
}

bool is_symmetric(const Graph& graph) {
  // The lists ascend, so the reverses of the arcs to a node come in the order of its list.
  Buffer<Node> matched(graph.nodes());
  for (Node v = 0; v < graph.nodes(); ++v) {
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
      const Node head = graph.heads[a];
      if (matched[head] == graph.degree(head)) return false;
      const Arc back = graph.offsets[head] + matched[head]++;
      if (graph.heads[back] != v || graph.length(back) != graph.length(a)) return false;
    }
  }
  return true;
}

Graph skeleton(const Graph& graph) {
  if (!graph.directed) return {false, false, graph.offsets, graph.heads, {}};
  EdgeList list;
  list.nodes = graph.nodes();
  graph.each_edge([&](Node tail, Node head, Arc) { list.add(tail, head); });
  return build_graph(std::move(list));
}

Graph mapped(const Graph& graph, Node nodes, const EdgeMapping& mapping) {
  Lists lists = group_edges(nodes, graph.directed, graph.weighted, [&](const auto& emit) {
    // Many at a time, so that their loads from memory overlap.
    std::array<Edge, 512> edges;
    std::array<Arc, 512> arcs;
    std::size_t count = 0;
    const auto pass_on = [&] {
      mapping(std::span(edges).first(count));
      for (std::size_t i = 0; i < count; ++i) {
        const auto [tail, head] = edges[i];
        if (tail != no_node && head != no_node) emit(tail, head, graph.length(arcs[i]));
      }
      allow_interruption(std::exchange(count, 0));
    };
    graph.each_edge([&](Node tail, Node head, Arc a) {
      edges[count] = {tail, head};
      arcs[count++] = a;
      if (count == edges.size()) pass_on();
    });
    pass_on();
  });
  sort_and_merge(lists, Merge::least);
  if (!graph.directed) mirror(lists);
  return std::move(lists).freeze(graph.directed);
}

Graph induced(const Graph& graph, std::span<const Node> kept) {
  const Buffer<Node> place = places_in(kept, graph.nodes());
  return mapped(graph, static_cast<Node>(kept.size()), [&](std::span<Edge> edges) {
    for (Edge& edge : edges) edge = {place[edge.tail], place[edge.head]};
  });
}

Buffer<Node> in_degrees(const Graph& graph) {
  Buffer<Node> ways_in(graph.nodes());
  for (const Node head : graph.heads) ++ways_in[head];
  return ways_in;
}

Buffer<Node> places_in(std::span<const Node> order, Node size) {
  Buffer<Node> place(size, no_node);
  for (Node i = 0; i < order.size(); ++i) place[order[i]] = i;
  return place;
}

}  // namespace betwixt
