#include "paths/hierarchy/order.hpp"

#include <malloc.h>

#include "graph/build.hpp"
#include "paths/hierarchy/elimination_tree.hpp"
#include "paths/hierarchy/minimum_degree.hpp"
#include "paths/hierarchy/separator.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// A connected part of the graph that is being dissected.
struct GraphPart {
  std::span<Node> names;  ///< of its nodes in the whole graph; a range of the final order
  CoarseGraph graph;      ///< empty if the part is too small to be cut again
};

Node head_of(Node head) {
  return head;
}
Node head_of(CoarseGraph::Link link) {
  return link.head;
}

/// The components of a part without its separator. It reorders the `names`, so that each component
/// has a range of them and the separator comes last. arcs_of(v) lists a node's arcs.
template <class ArcsOf>
std::vector<GraphPart> components_beside(const Sides& sides, std::span<Node> names,
                                         const ArcsOf& arcs_of) {
  const auto n = static_cast<Node>(names.size());
  const std::vector<Node> before(names.begin(), names.end());
  std::vector<Node> places(n, no_node);  // within the component
  std::vector<Node> queue;
  std::vector<GraphPart> parts;
  CoarseGraph graph;
  Node placed = 0;
  Node last = n;
  for (Node start = 0; start < n; ++start) {
    if (sides[start] == in_separator) names[--last] = before[start];
    if (sides[start] == in_separator || places[start] != no_node) continue;
    graph.offsets.resize(1);
    graph.links.clear();
    places[start] = 0;
    queue.assign(1, start);
    for (Node i = 0; i < queue.size(); ++i) {
      names[placed + i] = before[queue[i]];
      for (const auto arc : arcs_of(queue[i])) {
        const Node w = head_of(arc);
        if (sides[w] == in_separator) continue;
        if (places[w] == no_node) {
          places[w] = static_cast<Node>(queue.size());
          queue.push_back(w);
        }
        graph.links.push_back({places[w], 1});
      }
      allow_interruption(1 + graph.links.size() - graph.offsets.back());
      graph.offsets.push_back(static_cast<std::uint32_t>(graph.links.size()));
    }
    const std::span<Node> own = names.subspan(placed, queue.size());
    placed += static_cast<Node>(own.size());
    if (own.size() > most_for_minimum_degree) {
      graph.weights.assign(own.size(), 1);
      parts.push_back({own, std::exchange(graph, {})});
    } else if (own.size() > 1) {
      parts.push_back({own});
    }
  }
  return parts;
}

void dissect(const Graph& whole, std::vector<GraphPart> parts) {
  std::size_t nodes = 0;
  for (const GraphPart& part : parts) nodes += part.names.size();
  // Waking a thread takes longer than ordering a few hundred nodes.
  parallel_for(parts.size(), nodes < 512 ? parts.size() : 1, [&](std::size_t i) {
    GraphPart& part = parts[i];
    if (part.graph.nodes() == 0) return order_by_minimum_degree(whole, part.names);
    std::vector<GraphPart> smaller = components_beside(
        find_separator(part.graph), part.names, [&](Node v) { return part.graph.links_of(v); });
    part = {};
    dissect(whole, std::move(smaller));
  });
}

/// What is left of a graph as its nodes are eliminated.
struct Remainder {
  Graph graph;
  Buffer<Node> names;  ///< each node's number in the whole graph
};

enum class NodeState : std::uint8_t { undecided, eliminated, kept };

/// Chooses an independent set of nodes of degree 3 or less, the lowest degrees first.
Buffer<NodeState> choose_low_degree(const Graph& graph) {
  constexpr Node few = 3;
  Buffer<NodeState> states(graph.nodes());
  const auto choose_among = [&](std::span<const Node> nodes) {
    for (Node degree = 0; degree <= few; ++degree) {
      for (const Node v : nodes) {
        if (graph.degree(v) != degree || states[v] != NodeState::undecided) continue;
        states[v] = NodeState::eliminated;
        for (const Node w : graph.neighbours(v)) states[w] = NodeState::kept;
      }
    }
  };
  // A node with a neighbour in another chunk waits until all chunks are done.
  choose_among(
      collect<Node>(graph.nodes(), light_grain / 2, [&](Node first, Node end, auto& waiting) {
        std::vector<Node> inner;
        for (Node v = first; v < end; ++v) {
          const auto list = graph.neighbours(v);
          if (list.size() > few) continue;
          (list.empty() || (list.front() >= first && list.back() < end) ? inner : waiting)
              .push_back(v);
        }
        choose_among(inner);
      }));
  return states;
}

/// Eliminates those nodes, which about halves every chain.
Remainder eliminate_low_degree(const Remainder& before, Buffer<Node>& order) {
  const Graph& graph = before.graph;
  const Buffer<NodeState> states = choose_low_degree(graph);
  const auto goes = [&](Node v) { return states[v] == NodeState::eliminated; };
  const Buffer<Node> gone = indices_where(graph.nodes(), goes);
  order.append(tabulate(gone.size(), [&](std::size_t i) { return before.names[gone[i]]; }));
  const Buffer<Node> kept = indices_where(graph.nodes(), std::not_fn(goes));
  const Buffer<Node> places = places_in(kept, graph.nodes());
  const auto add_list = [&](Node i, std::vector<Node>& heads) {
    const auto start = static_cast<std::ptrdiff_t>(heads.size());
    for (const Node u : graph.neighbours(kept[i])) {
      for (const Node w : goes(u) ? graph.neighbours(u) : std::span(&u, 1)) {
        if (w != kept[i]) heads.push_back(places[w]);
      }
    }
    std::sort(heads.begin() + start, heads.end());
    heads.erase(std::unique(heads.begin() + start, heads.end()), heads.end());
  };
  return {graph_by_lists(static_cast<Node>(kept.size()), graph.grain(), add_list),
          tabulate(kept.size(), [&](std::size_t i) { return before.names[kept[i]]; })};
}

Buffer<Node> elimination_order(const Graph& graph) {
  Buffer<Node> order;
  Remainder left{graph, tabulate(graph.nodes(), [](Node v) { return v; })};
  // Eliminating a node here is much cheaper than dissecting a graph that has it.
  for (bool shrinking = true; shrinking;) {
    const std::uint64_t before = left.names.size();
    left = eliminate_low_degree(left, order);
    shrinking = left.names.size() * 10 < before * 9;
  }
  Buffer<Node> rest = tabulate(left.graph.nodes(), [](Node v) { return v; });
  dissect(left.graph, components_beside(Sides(rest.size()), rest,
                                        [&](Node v) { return left.graph.neighbours(v); }));
  for (const Node v : rest) order.push_back(left.names[v]);
#ifdef __GLIBC__
  // What the parts have freed would otherwise count against the run's memory to the end.
  if (left.graph.arcs() > light_grain) malloc_trim(0);
#endif
  return order;
}

}  // namespace

Buffer<Node> dissection_order(const Graph& graph) {
  assert(!graph.directed && graph.arcs() <= most_arcs_to_order);
  const Buffer<Node> order = elimination_order(graph);
  Buffer<Node> arranged = post_order(elimination_parents(induced(graph, order)));
  parallel_for(arranged.size(), light_grain,
               [&](std::size_t i) { arranged[i] = order[arranged[i]]; });
  return arranged;
}

}  // namespace betwixt
