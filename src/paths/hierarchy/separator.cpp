#include "paths/hierarchy/separator.hpp"

#include <array>
#include <cmath>

#include "paths/hierarchy/gain_queue.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// With their cut_ratio().
using RatedSides = std::pair<double, Sides>;

/// Moves nodes from the separator to one side, which draws their neighbours on the other side into
/// it. A pass goes back to the best separator that it met.
class SeparatorRefiner {
 public:
  /// Starts from both ends of the edges that are cut.
  SeparatorRefiner(const CoarseGraph& graph, Sides sides)
      : graph_(graph), sides_(std::move(sides)), gains_(graph.nodes()) {
    counts_[1] = std::ranges::count(sides_, 1);
    counts_[0] = graph.nodes() - counts_[1];
    const Buffer<Node> ends = indices_where(graph.nodes(), [&](Node v) {
      return std::ranges::any_of(graph.links_of(v),
                                 [&](auto link) { return sides_[link.head] != sides_[v]; });
    });
    separator_.assign(ends.begin(), ends.end());
    for (const Node v : separator_) put(v, in_separator);
  }

  RatedSides refine() && {
    std::uint8_t side = counts_[0] < counts_[1] ? 0 : 1;
    for (int pass = 0, failures = 0; pass < 8 && failures < 2; ++pass, side ^= 1U)
      failures = improve(side) ? 0 : failures + 1;
    return {ratio(), std::move(sides_)};
  }

 private:
  struct Change {
    Node node;
    std::uint8_t from;
  };

  [[nodiscard]] double ratio() const {
    return cut_ratio(counts_[in_separator], counts_[0] + 1, counts_[1] + 1);
  }

  void put(Node v, std::uint8_t side) {
    --counts_[sides_[v]];
    ++counts_[sides_[v] = side];
  }

  void queue(Node v, std::uint8_t far_side) {
    gains_[v] = 1;
    for (const auto [w, weight] : graph_.links_of(v)) gains_[v] -= sides_[w] == far_side ? 1 : 0;
    queue_.add(v, gains_[v]);
    allow_interruption(graph_.links_of(v).size());
  }

  void move(Node v, std::uint8_t side) {
    const std::uint8_t far_side = side ^ 1U;
    changes_.push_back({v, in_separator});
    put(v, side);
    for (const auto [drawn, weight] : graph_.links_of(v)) {
      if (sides_[drawn] != far_side) continue;
      changes_.push_back({drawn, far_side});
      put(drawn, in_separator);
      separator_.push_back(drawn);
      for (const auto [w, unused] : graph_.links_of(drawn)) {
        if (sides_[w] == in_separator) queue_.add(w, ++gains_[w]);
      }
      queue(drawn, far_side);
    }
  }

  bool improve(std::uint8_t side) {
    queue_.clear();
    for (const Node v : separator_) queue(v, side ^ 1U);
    const auto most = static_cast<std::int64_t>(largest_side * graph_.nodes());
    const std::size_t patience = std::min<std::size_t>(6 * separator_.size(), 400);
    double best = ratio();
    std::size_t kept = 0;
    changes_.clear();
    while (changes_.size() < kept + patience && counts_[side] < most) {
      const Node v = queue_.best([&](Node w, std::int32_t gain) {
        return sides_[w] == in_separator && gains_[w] == gain;
      });
      if (v == no_node) break;
      move(v, side);
      if (ratio() >= best) continue;
      best = ratio();
      kept = changes_.size();
    }
    for (std::size_t i = changes_.size(); i-- > kept;) put(changes_[i].node, changes_[i].from);
    std::erase_if(separator_, [&](Node v) { return sides_[v] != in_separator; });
    return kept > 0;
  }

  const CoarseGraph& graph_;
  Sides sides_;
  std::array<std::int64_t, 3> counts_{};  ///< by side
  std::vector<Node> separator_;
  std::vector<std::int32_t> gains_;
  std::vector<Change> changes_;
  GainQueue queue_;
};

/// The best level of a breadth-first search from the last node. In a lattice such a level is a
/// diagonal, which has more edges across it than a straight cut but fewer nodes.
RatedSides cut_at_level(const CoarseGraph& graph) {
  const Node n = graph.nodes();
  const auto most = static_cast<Node>(largest_side * n);
  Sides sides(n, 1);
  std::vector<Node> queue = {n - 1};
  queue.reserve(n);
  sides[n - 1] = 0;
  double best = INFINITY;
  Node best_end = 0;
  for (Node first = 0, end = 1; first < end && first <= most;
       end = static_cast<Node>(queue.size())) {
    const double ratio = cut_ratio(end - first, first + 1, n - end + 1);
    if (n - end <= most && ratio < best) std::tie(best, best_end) = std::pair(ratio, end);
    for (; first < end; ++first) {
      for (const auto [w, weight] : graph.links_of(queue[first])) {
        if (std::exchange(sides[w], 0) == 1) queue.push_back(w);
      }
      allow_interruption(graph.links_of(queue[first]).size());
    }
  }
  for (const Node v : std::span(queue).subspan(best_end)) sides[v] = 1;
  return {best, std::move(sides)};
}

}  // namespace

Sides find_separator(const CoarseGraph& graph) {
  RatedSides best;
  RatedSides level;
  parallel_for(2U, graph.nodes() < 8192 ? 2 : 1, [&](unsigned task) {
    task == 0 ? best = SeparatorRefiner(graph, bisect(graph)).refine()
              : level = cut_at_level(graph);
  });
  // Refining seldom gains more than this.
  if (level.first < 1.3 * best.first)
    best = std::min(best, SeparatorRefiner(graph, std::move(level.second)).refine());
  return std::move(best.second);
}

}  // namespace betwixt
