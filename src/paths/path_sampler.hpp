// Draws a shortest path between two nodes uniformly, by a balanced bidirectional search. Where the
// sides meet, it picks the arc v→w with probability ∝ σ(source, v) × σ(w, target). From v and from
// w it then steps back, to a predecessor u with probability σ(u) / σ(current node).
#pragma once

#include <array>
#include <vector>

#include "graph/graph.hpp"
#include "support/interruption.hpp"
#include "support/random.hpp"

namespace betwixt {

/// Count is double, or Extended if that overflows. A draw's time is linear in the arcs it scans.
template <class Count>
class PathSampler {
 public:
  /// `backward` is `forward` with its arcs turned round.
  PathSampler(const Graph& forward, const Graph& backward)
      : graphs_{forward, backward}, marks_(forward.nodes()), paths_(forward.nodes()) {}

  /// Appends the path's inner nodes, if there is a path. Returns false if the counts overflow.
  bool draw(Node source, Node target, RandomStream random, std::vector<Node>& inner) {
    for (const std::vector<Node>& queue : queues_) {
      for (const Node v : queue) marks_[v] = 0;
    }
    std::array<std::size_t, 2> level_start{};
    std::array<Arc, 2> effort{};
    for (const unsigned side : {0U, 1U}) {
      const Node end = side == 0 ? source : target;
      queues_[side].assign(1, end);
      marks_[end] = mark(side, 0);
      paths_[end] = Count(1);
      effort[side] = graphs_[side].degree(end);
    }
    meeting_arcs_.clear();
    while (meeting_arcs_.empty()) {
      if (effort[0] == 0 || effort[1] == 0) return true;
      const unsigned side = effort[0] <= effort[1] ? 0 : 1;
      const std::size_t begin = std::exchange(level_start[side], queues_[side].size());
      expand(side, begin, level_start[side]);
      allow_interruption(effort[side]);
      effort[side] = 0;
      for (std::size_t i = level_start[side]; i < queues_[side].size() && meeting_arcs_.empty();
           ++i) {
        effort[side] += graphs_[side].degree(queues_[side][i]);
      }
    }
    Count total{};
    for (const auto& [a, b] : meeting_arcs_) total = total + paths_[a] * paths_[b];
    if (std::is_same_v<Count, double> && !(static_cast<double>(total) < 0x1p1000)) return false;
    double left = random.unit();
    std::size_t chosen = 0;
    for (; chosen + 1 < meeting_arcs_.size(); ++chosen) {
      left -= static_cast<double>(paths_[meeting_arcs_[chosen][0]] *
                                  paths_[meeting_arcs_[chosen][1]] / total);
      if (left < 0) break;
    }
    for (const Node v : meeting_arcs_[chosen]) step_back(v, random, inner);
    return true;
  }

 private:
  /// Encodes a side and a depth. The mark 0 means that neither side has reached the node.
  static std::uint32_t mark(unsigned side, std::uint32_t depth) { return 2 * (depth + 1) + side; }

  /// Once the sides have met, the rest of the level only looks for more arcs between them.
  void expand(unsigned side, std::size_t begin, std::size_t end) {
    std::vector<Node>& queue = queues_[side];
    const Graph& graph = graphs_[side];
    for (std::size_t i = begin; i < end; ++i) {
      if (i + 4 < end) prefetch(graph.heads.data() + graph.offsets[queue[i + 4]]);
      const Node v = queue[i];
      const std::uint32_t next = marks_[v] + 2;
      for (const Node w : graph.neighbours(v)) {
        const std::uint32_t found = marks_[w];
        if (found != 0 && found % 2 != side) {
          meeting_arcs_.push_back({v, w});
        } else if (!meeting_arcs_.empty()) {
          continue;
        } else if (found == 0) {
          marks_[w] = next;
          paths_[w] = paths_[v];
          queue.push_back(w);
        } else if (found == next) {
          paths_[w] = paths_[w] + paths_[v];
        }
      }
    }
  }

  /// Walks from v back to its side's end, and appends the nodes before that end to `inner`.
  void step_back(Node v, RandomStream& random, std::vector<Node>& inner) const {
    const unsigned side = marks_[v] % 2;
    for (; marks_[v] != mark(side, 0);
         inner.push_back(std::exchange(v, predecessor(v, side, random)))) {
    }
  }

  Node predecessor(Node v, unsigned side, RandomStream& random) const {
    double left = random.unit();
    Node chosen = v;
    for (const Node w : graphs_[1 - side].neighbours(v)) {
      if (marks_[w] != marks_[v] - 2) continue;
      chosen = w;
      left -= static_cast<double>(paths_[w] / paths_[v]);
      if (left < 0) break;
    }
    return chosen;
  }

  std::array<Graph, 2> graphs_;
  Buffer<std::uint32_t> marks_;
  Buffer<Count> paths_;
  std::array<std::vector<Node>, 2> queues_;
  std::vector<std::array<Node, 2>> meeting_arcs_;  ///< the arcs between the two sides
};

}  // namespace betwixt
