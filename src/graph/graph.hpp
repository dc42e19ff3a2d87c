// A simple graph in compressed sparse row form.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <limits>
#include <span>

#include "support/buffer.hpp"

namespace betwixt {

using Node = std::uint32_t;
/// A place in the neighbour lists. An undirected edge is two arcs.
using Arc = std::uint64_t;

constexpr Node no_node = std::numeric_limits<Node>::max();
constexpr std::uint64_t max_nodes = no_node - 1;

/// No loops, no repeated edges, and every neighbour list in ascending order. Copies share storage.
struct Graph {
  bool directed = false;
  bool weighted = false;
  Array<Arc> offsets;     ///< node v's arcs are offsets[v] up to offsets[v + 1]
  Array<Node> heads;      ///< where each arc leads
  Array<double> lengths;  ///< of each arc; empty unless weighted
  /// The lengths are the inverses of the user's weights. Only a graph as it was read says so.
  bool inverted = false;
  /// The nodes at which a path may start and end, but which it may not pass; ascending. Only a
  /// user's graph has any: the searches run on the graph of engine/zone_split.hpp. A part of a
  /// partitioned graph lists those of the whole graph.
  Array<Node> zones{};
  /// How many nodes the user has left out. Trips may name them, by the numbers from nodes() on.
  Node left_out = 0;

  [[nodiscard]] Node nodes() const {
    return offsets.empty() ? 0 : static_cast<Node>(offsets.size() - 1);
  }
  [[nodiscard]] Arc arcs() const { return heads.size(); }
  [[nodiscard]] Arc edges() const { return directed ? arcs() : arcs() / 2; }
  [[nodiscard]] Node degree(Node v) const { return static_cast<Node>(offsets[v + 1] - offsets[v]); }
  [[nodiscard]] std::span<const Node> neighbours(Node v) const {
    return heads.subspan(offsets[v], degree(v));
  }
  [[nodiscard]] double length(Arc arc) const { return weighted ? lengths[arc] : 1.0; }

  /// Another graph on the same nodes, with what this one says of how it was read.
  [[nodiscard]] Graph with_arcs_of(Graph other) const {
    other.inverted = inverted;
    other.zones = zones;
    other.left_out = left_out;
    return other;
  }
  [[nodiscard]] Graph without_lengths() const {
    return with_arcs_of({directed, false, offsets, heads, {}});
  }

  /// Zones make the searches directed, so the reductions of undirected graphs do not hold.
  [[nodiscard]] bool directed_or_zoned() const { return directed || !zones.empty(); }

  /// So many nodes have enough arcs, on average, to be worth a chunk of a parallel loop.
  [[nodiscard]] std::size_t grain() const {
    return 1 + (Arc{nodes()} << 15U) / (1 + nodes() + arcs());
  }

  [[nodiscard]] bool has_arc(Node tail, Node head) const {
    return std::ranges::binary_search(neighbours(tail), head);
  }
  /// The arc from `tail` to `head`, which must exist.
  [[nodiscard]] Arc arc(Node tail, Node head) const {
    const auto list = neighbours(tail);
    assert(has_arc(tail, head));
    return offsets[tail] +
           static_cast<Arc>(std::lower_bound(list.begin(), list.end(), head) - list.begin());
  }

  /// Calls visit(tail, head, arc) for each edge, in the order that numbers the edges in results:
  /// by (tail, head), with tail < head when undirected.
  template <class Visitor>
  void each_edge(Visitor&& visit) const {
    for (Node tail = 0; tail < nodes(); ++tail) {
      for (Arc a = offsets[tail]; a < offsets[tail + 1]; ++a) {
        if (directed || tail < heads[a]) visit(tail, heads[a], a);
      }
    }
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("directed", directed);
    visit("weighted", weighted);
    visit("offsets", offsets);
    visit("heads", heads);
    visit("lengths", lengths);
  }
};

}  // namespace betwixt
