// Where each node's list lies. A step asks that of a node at random, so the table should be small.
#pragma once

#include <array>

#include "graph/graph.hpp"

namespace betwixt {

/// A node's list: `degree` arcs from `begin` on.
struct List {
  Arc begin;
  Node degree;
};

/// The offsets of a run of nodes, and of the node after them, in one cache line.
struct alignas(64) OffsetLine {
  static constexpr Node nodes = 27;
  static constexpr std::uint16_t too_far = UINT16_MAX;

  Arc first;
  std::array<std::uint16_t, nodes + 1> after_first;
};

Array<OffsetLine> offset_lines(const Graph& graph);

/// A view of the graph's offsets, and of its offset_lines() if there are any.
class Lists {
 public:
  explicit Lists(const Graph& graph, const OffsetLine* lines = nullptr)
      : offsets_(graph.offsets.data()), lines_(lines) {}

  [[nodiscard]] List of(Node v) const {
    if (lines_ != nullptr) {
      const OffsetLine& line = lines_[v / OffsetLine::nodes];
      const std::uint16_t* const bounds = &line.after_first[v % OffsetLine::nodes];
      if (bounds[1] != OffsetLine::too_far) [[likely]]
        return {line.first + bounds[0], static_cast<Node>(bounds[1] - bounds[0])};
    }
    return {offsets_[v], static_cast<Node>(offsets_[v + 1] - offsets_[v])};
  }
  void expect(Node v) const {
    if (lines_ != nullptr) return prefetch(lines_ + v / OffsetLine::nodes);
    prefetch(offsets_ + v);
    prefetch(offsets_ + v + 1);
  }

 private:
  const Arc* offsets_;
  const OffsetLine* lines_;
};

}  // namespace betwixt
