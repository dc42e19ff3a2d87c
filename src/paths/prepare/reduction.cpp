#include "paths/prepare/reduction.hpp"

#include <cassert>
#include <numeric>

#include "graph/build.hpp"

namespace betwixt {
namespace {

Array<double> reordered(const Array<double>& values, std::span<const Node> order) {
  if (values.empty()) return {};
  Buffer<double> result(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) result[i] = values[order[i]];
  return result;
}

}  // namespace

Reduction::Reduction(const Graph& graph, const Needs& needs, const NodeSet& sources,
                     const PairWeights& weights, bool weigh_sources)
    : given(graph),
      turned(needs.reverse),
      berths(graph.nodes()),
      current{.graph = needs.reverse ? reversed(graph) : graph,
              .source_weights = weights.ends.sources,
              .target_weights = weights.ends.targets,
              .trips = weights.trips},
      scores_edges(needs.edges),
      edges_are_arcs(graph.directed),
      listed_sources(sources && !weigh_sources ? &*sources : nullptr),
      images(graph.nodes()) {
  assert(!(needs.pivots && weigh_sources));
  std::iota(images.begin(), images.end(), Node{0});
  for (Node v = 0; v < graph.nodes(); ++v) berths[v] = {v};
}

void Reduction::forget_directions() {
  list_edges();
  given.directed = current.graph.directed = false;
}

void Reduction::add_unit_lengths() {
  assert(!current.graph.weighted);
  given.weighted = current.graph.weighted = true;
  given.lengths = current.graph.lengths = Buffer<double>(current.graph.arcs(), 1);
}

void Reduction::list_edges() {
  if (!scores_edges || !known_edges.empty()) return;
  known_edges.resize(current.graph.edges());
  current.graph.each_edge([&](Node tail, Node head, Arc) {
    edge_tails.push_back(tail);
    edge_heads.push_back(head);
  });
}

void Reduction::renumber(std::span<const Node> order) {
  assert(order.size() == current.graph.nodes());
  const Buffer<Node> places = places_in(order, current.graph.nodes());
  for (Buffer<Node>* const nodes : {&images, &edge_tails, &edge_heads, &roots}) {
    for (Node& v : *nodes) v = v == no_node ? v : places[v];
  }
  keep(order);
  current = {.graph = current.graph,
             .source_weights = reordered(current.source_weights, order),
             .target_weights = reordered(current.target_weights, order),
             .copies = reordered(current.copies, order),
             .feeders = reordered(current.feeders, order),
             .trips = current.trips.nodes() == 0 ? Graph() : induced(current.trips, order)};
}

void Reduction::keep(std::span<const Node> nodes) {
  const Buffer<Node> places = places_in(nodes, current.graph.nodes());
  for (Berth& berth : berths) {
    for (Node* const v : {&berth.copy, &berth.gate_copy}) *v = *v == no_node ? *v : places[*v];
  }
  rebuild(static_cast<Node>(nodes.size()));
}

void Reduction::rebuild(Node nodes) {
  current.graph = {};
  current.graph = mapped(given, nodes, [&](std::span<Edge> edges) {
    for (const Edge edge : edges) prefetch(&berths[edge.head]);
    for (Edge& edge : edges) {
      const Berth& tail = berths[edge.tail];
      const Berth& head = berths[edge.head];
      edge = tail.block == head.block ? Edge{tail.copy, head.copy}
             : tail.gate == edge.head ? Edge{tail.copy, tail.gate_copy}
                                      : Edge{head.gate_copy, head.copy};
      if (turned) std::swap(edge.tail, edge.head);
    }
  });
}

void Reduction::adopt_feeders(std::span<const double> counts) {
  assert(listed_sources == nullptr);
  if (counts.empty()) return;
  Buffer<double> feeders(counts.size());
  Buffer<double> sources(counts.size());
  for (Node v = 0; v < counts.size(); ++v) {
    const Node swept = counts[v] == 0 ? current.graph.neighbours(v).front() : v;
    sources[swept] += current.as_source(v);
    if (swept != v) feeders[swept] += current.as_source(v);
  }
  current.feeders = std::move(feeders);
  current.source_weights = std::move(sources);
}

Buffer<Node> Reduction::sources(bool one_end) const {
  Buffer<Node> found;
  if (listed_sources != nullptr) {
    assert(origins.empty());
    for (const Node v : *listed_sources) found.push_back(images[v]);
    return found;
  }
  for (Node v = 0; v < current.graph.nodes(); ++v) {
    // A node that reaches nothing adds nothing, but from one end every target needs a unit.
    if (current.as_source(v) > 0 && (current.graph.degree(v) > 0 || one_end)) found.push_back(v);
  }
  return found;
}

Preparation Reduction::finish(Shortcuts shortcuts, Buffer<Node> ordered_sources,
                              std::uint64_t sources_per_unit) && {
  if (shortcuts.one_end) {
    Buffer<Node> units = places_in(ordered_sources, current.graph.nodes());
    // In a dissection's order, the units then never fall.
    for (Node v = current.graph.nodes(), next = no_node; v-- > 0;)
      next = units[v] = units[v] == no_node ? next : units[v] / static_cast<Node>(sources_per_unit);
    current.source_units = std::move(units);
  }
  current.sources = std::move(ordered_sources);
  shortcuts.twins = !current.copies.empty();
  shortcuts.feeders = !current.feeders.empty();
  return {shortcuts,
          std::move(current),
          {std::move(origins), std::move(images), std::move(known_nodes), std::move(edge_tails),
           std::move(edge_heads), std::move(known_edges), std::move(roots), std::move(node_shares),
           std::move(edge_shares), std::move(more_for_nodes), std::move(more_for_edges)}};
}

}  // namespace betwixt
