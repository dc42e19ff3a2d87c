#include "paths/reduce/reducer.hpp"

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

Reducer::Reducer(const Graph& graph, const Query& query, const NodeSet& sources,
                 const PairWeights& weights, bool weigh_sources)
    : given(graph),
      turned(query.reverse),
      block_mappings(graph.nodes()),
      current{.graph = query.reverse ? reversed(graph) : graph,
              .source_weights = weights.ends.sources,
              .target_weights = weights.ends.targets,
              .trips = weights.trips},
      scores_edges(query.edges),
      edges_are_arcs(graph.directed),
      listed_sources(sources && !weigh_sources ? &*sources : nullptr),
      images(graph.nodes()) {
  assert(!(query.pivots && weigh_sources));
  std::iota(images.begin(), images.end(), Node{0});
  for (Node v = 0; v < graph.nodes(); ++v) block_mappings[v] = {v};
}

void Reducer::forget_directions() {
  list_edges();
  given.directed = current.graph.directed = false;
}

void Reducer::add_unit_lengths() {
  assert(!current.graph.weighted);
  given.weighted = current.graph.weighted = true;
  given.lengths = current.graph.lengths = Buffer<double>(current.graph.arcs(), 1);
}

void Reducer::list_edges() {
  if (!scores_edges || !known_edges.empty()) return;
  known_edges.resize(current.graph.edges());
  current.graph.each_edge([&](Node tail, Node head, Arc) {
    edge_tails.push_back(tail);
    edge_heads.push_back(head);
  });
}

void Reducer::renumber(std::span<const Node> order) {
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
             .pendant_sources = reordered(current.pendant_sources, order),
             .trips = current.trips.nodes() == 0 ? Graph() : induced(current.trips, order)};
}

void Reducer::keep(std::span<const Node> nodes) {
  const Buffer<Node> places = places_in(nodes, current.graph.nodes());
  for (BlockMapping& block_mapping : block_mappings) {
    for (Node* const v : {&block_mapping.copy, &block_mapping.cut_vertex_copy})
      *v = *v == no_node ? *v : places[*v];
  }
  rebuild(static_cast<Node>(nodes.size()));
}

void Reducer::rebuild(Node nodes) {
  current.graph = {};
  current.graph = mapped(given, nodes, [&](std::span<Edge> edges) {
    for (const Edge edge : edges) prefetch(&block_mappings[edge.head]);
    for (Edge& edge : edges) {
      const BlockMapping& tail = block_mappings[edge.tail];
      const BlockMapping& head = block_mappings[edge.head];
      edge = tail.block == head.block       ? Edge{tail.copy, head.copy}
             : tail.cut_vertex == edge.head ? Edge{tail.copy, tail.cut_vertex_copy}
                                            : Edge{head.cut_vertex_copy, head.copy};
      if (turned) std::swap(edge.tail, edge.head);
    }
  });
}

void Reducer::adopt_pendant_sources(std::span<const double> counts) {
  assert(listed_sources == nullptr);
  if (counts.empty()) return;
  Buffer<double> pendant_sources(counts.size());
  Buffer<double> sources(counts.size());
  for (Node v = 0; v < counts.size(); ++v) {
    const Node swept = counts[v] == 0 ? current.graph.neighbours(v).front() : v;
    sources[swept] += current.as_source(v);
    if (swept != v) pendant_sources[swept] += current.as_source(v);
  }
  current.pendant_sources = std::move(pendant_sources);
  current.source_weights = std::move(sources);
}

Buffer<Node> Reducer::sources(bool one_end) const {
  Buffer<Node> found;
  if (listed_sources != nullptr) {
    assert(origins.empty());
    for (const Node v : *listed_sources) found.push_back(images[v]);
    return found;
  }
  for (Node v = 0; v < current.graph.nodes(); ++v) {
    // Skip a node without arcs, unless pairs are swept from one end: then each target needs a unit.
    if (current.as_source(v) > 0 && (current.graph.degree(v) > 0 || one_end)) found.push_back(v);
  }
  return found;
}

Preparation Reducer::finish(Reductions reductions, Buffer<Node> ordered_sources,
                            std::uint64_t sources_per_unit) && {
  if (reductions.one_end) {
    Buffer<Node> units = places_in(ordered_sources, current.graph.nodes());
    // A node that is no source takes the next node's unit, so units ascend in dissection order.
    for (Node v = current.graph.nodes(), next = no_node; v-- > 0;)
      next = units[v] = units[v] == no_node ? next : units[v] / static_cast<Node>(sources_per_unit);
    current.source_units = std::move(units);
  }
  current.sources = std::move(ordered_sources);
  reductions.twins = !current.copies.empty();
  reductions.pendant_sources = !current.pendant_sources.empty();
  return {reductions,
          std::move(current),
          {std::move(origins), std::move(images), std::move(known_nodes), std::move(edge_tails),
           std::move(edge_heads), std::move(known_edges), std::move(roots), std::move(node_shares),
           std::move(edge_shares), std::move(more_for_nodes), std::move(more_for_edges)}};
}

}  // namespace betwixt
