#include "paths/reduce/reducer.hpp"

#include <cassert>

#include "graph/build.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

Array<double> reordered(const Array<double>& values, std::span<const Node> order) {
  if (values.empty()) return {};
  return tabulate(order.size(), [&](std::size_t i) { return values[order[i]]; });
}

}  // namespace

Reducer::Reducer(const Graph& graph, const Query& query, const NodeSet& sources,
                 const PairWeights& weights, bool weigh_sources)
    : given(graph),
      turned(query.reverse),
      block_mappings(tabulate(graph.nodes(), [](Node v) { return BlockMapping{v}; })),
      current{.graph = query.reverse ? reversed(graph) : graph,
              .source_weights = weights.ends.sources,
              .target_weights = weights.ends.targets,
              .trips = weights.trips},
      scores_edges(query.edges),
      edges_are_arcs(graph.directed),
      listed_sources(sources && !weigh_sources ? &*sources : nullptr),
      images(tabulate(graph.nodes(), [](Node v) { return v; })) {
  assert(!(query.pivots && weigh_sources));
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
    parallel_for(nodes->size(), light_grain, [&](std::size_t i) {
      if (Node& v = (*nodes)[i]; v != no_node) v = places[v];
    });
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
  parallel_for(block_mappings.size(), light_grain, [&](std::size_t i) {
    for (Node* const v : {&block_mappings[i].copy, &block_mappings[i].cut_vertex_copy})
      *v = *v == no_node ? *v : places[*v];
  });
  rebuild(static_cast<Node>(nodes.size()));
}

void Reducer::rebuild(Node nodes) {
  current.graph = {};
  // All edges of a node on which no block hangs are in its own block. Of their other ends only the
  // copies are then read, which take a quarter of the cache.
  const Buffer<Node> copies =
      tabulate(block_mappings.size(), [&](std::size_t v) { return block_mappings[v].copy; });
  std::vector<bool> has_blocks(block_mappings.size());
  for (const BlockMapping& mapping : block_mappings) {
    if (mapping.cut_vertex != no_node) has_blocks[mapping.cut_vertex] = true;
  }
  const auto to_copies = [&](std::span<Edge> edges) {
    for (std::size_t i = 0; i < edges.size(); ++i) {
      prefetch(&copies[edges[std::min(i + 32, edges.size() - 1)].head]);
      Edge& edge = edges[i];
      const BlockMapping& tail = block_mappings[edge.tail];
      const BlockMapping& head = block_mappings[edge.head];
      edge = tail.cut_vertex == edge.head ? Edge{tail.copy, tail.cut_vertex_copy}
             : has_blocks[edge.tail] && tail.block != head.block
                 ? Edge{head.cut_vertex_copy, head.copy}
                 : Edge{tail.copy, copies[edge.head]};
    }
  };
  current.graph = mapped(given, nodes, to_copies, turned);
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
  if (listed_sources != nullptr) {
    assert(origins.empty());
    return tabulate(listed_sources->size(),
                    [&](std::size_t i) { return images[(*listed_sources)[i]]; });
  }
  // Skip a node without arcs, unless pairs are swept from one end: then each target needs a unit.
  return indices_where(current.graph.nodes(), [&](Node v) {
    return current.as_source(v) > 0 && (current.graph.degree(v) > 0 || one_end);
  });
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
