// A graph without its directions, at the cost of no more than its reverse.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// Two nodes with an arc each way are neighbours twice.
struct UndirectedView {
  Graph out;
  Graph in;  ///< empty to go only along the arcs, as for a graph that has no directions

  [[nodiscard]] Node nodes() const { return out.nodes(); }
  [[nodiscard]] Arc arcs() const { return out.arcs() + in.arcs(); }
  [[nodiscard]] Arc degree(Node v) const {
    return Arc{out.degree(v)} + (in.arcs() == 0 ? 0 : in.degree(v));
  }
  /// Calls visit(neighbour) until it returns false.
  template <class Visitor>
  void each_neighbour(Node v, const Visitor& visit) const {
    if (std::ranges::all_of(out.neighbours(v), visit) && in.arcs() != 0)
      static_cast<void>(std::ranges::all_of(in.neighbours(v), visit));
  }
  /// For a loop that is at place `at` in a `queue` of nodes: starts to load what it will soon read.
  void fetch_ahead(std::span<const Node> queue, std::size_t at) const {
    if (at + 16 >= queue.size()) return;
    prefetch(&out.offsets[queue[at + 16]]);
    prefetch(out.heads.data() + out.offsets[queue[at + 8]]);
  }
};

}  // namespace betwixt
