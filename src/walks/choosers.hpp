// The ways to choose a step. Each proposes a neighbour in constant or logarithmic time, and can
// give the mass of any stretch of a list, for when too many proposals are already on the path.
#pragma once

#include "engine/context.hpp"
#include "graph/graph.hpp"
#include "support/random.hpp"

namespace betwixt {

/// A node's list: `degree` arcs from `begin` on.
struct List {
  Arc begin;
  Node degree;
};

/// All neighbours alike.
class Evenly {
 public:
  static constexpr bool reads_list = false;

  explicit Evenly(const Graph& graph) : heads_(graph.heads.data()) {}

  void prefetch_list(List /*list*/) const {}
  [[nodiscard]] Arc propose(List list, const RandomBits& bits) const {
    const Arc arc = list.begin + uniform_below(bits[0], list.degree);
    prefetch(heads_ + arc);
    return arc;
  }
  [[nodiscard]] Node head(Arc arc, std::uint64_t /*spare_bits*/) const { return heads_[arc]; }
  [[nodiscard]] static double mass(List /*list*/, Node from, Node to) { return to - from; }

 private:
  const Node* heads_;
};

/// 1/length, times a power of two that keeps sums finite for any lengths that a double can hold.
/// Only ratios matter, and such a factor changes no bit of them.
class Nearness {
 public:
  Nearness() = default;
  explicit Nearness(std::span<const double> lengths);
  double operator()(double length) const {
    return std::clamp(factor_ / length, 0x1p-1000, 0x1p980);
  }

 private:
  double factor_ = 1;
};

/// In proportion to 1/length, by Walker's alias method.
class ByNearness {
 public:
  static constexpr bool reads_list = false;
  static constexpr std::uint64_t bytes_per_arc = 24;

  ByNearness() = default;
  explicit ByNearness(const Graph& graph);
  /// Collective. Gives the root's tables to all ranks, which have `graph`.
  void replicate(const Graph& graph, const Context& context);

  void prefetch_list(List /*list*/) const {}
  /// A cell of the table, which is not always the arc that is taken.
  [[nodiscard]] Arc propose(List list, const RandomBits& bits) const {
    const Arc cell = list.begin + uniform_below(bits[0], list.degree);
    prefetch(cells_.data() + cell);
    return cell;
  }
  [[nodiscard]] Node head(Arc cell, std::uint64_t spare_bits) const {
    return cells_[cell].heads[spare_bits > cells_[cell].threshold ? 1 : 0];
  }
  [[nodiscard]] double mass(List list, Node from, Node to) const;

 private:
  struct Cell {
    std::uint64_t threshold;
    std::array<Node, 2> heads;
  };

  Nearness nearness_;
  Array<Cell> cells_;
  /// For each list, the inner nodes of a binary tree over its masses. A stretch is then a sum of a
  /// few of them, where a difference of running sums would lose light arcs beside a heavy one.
  Array<double> partial_sums_;
  Array<double> lengths_;
};

/// In proportion to 1 + gain × the times that an arc was used. Each list has a search tree over
/// those counts: its first element is the total, and the element where a stretch is halved is the
/// sum of the first half.
class ByUse {
 public:
  static constexpr bool reads_list = true;

  ByUse(const Graph& graph, const std::uint64_t* trees, double gain)
      : heads_(graph.heads.data()), trees_(trees), gain_(gain) {}

  void prefetch_list(List list) const {
    const std::uint64_t* const tree = trees_ + list.begin;
    prefetch(tree);
    prefetch(tree + list.degree / 2);
    prefetch(tree + list.degree - list.degree / 4);
  }

  [[nodiscard]] Arc propose(List list, const RandomBits& bits) const {
    const std::uint64_t* const tree = trees_ + list.begin;
    const double target = uniform_unit(bits[0]) * odds(tree[0], list.degree);
    std::uint64_t low = 0;
    std::uint64_t uses = 0;
    for (std::uint64_t size = list.degree; size > 1;) {
      const std::uint64_t half = size / 2;
      const std::uint64_t first_half = tree[low + half];
      // All ones to go right. A branch would be mispredicted half the time.
      const auto right = -static_cast<std::uint64_t>(odds(uses + first_half, low + half) <= target);
      uses += first_half & right;
      low += half & right;
      size = half + (size & 1U & right);
    }
    prefetch(heads_ + list.begin + low);
    return list.begin + low;
  }
  [[nodiscard]] Node head(Arc arc, std::uint64_t /*spare_bits*/) const { return heads_[arc]; }
  [[nodiscard]] double mass(List list, Node from, Node to) const {
    return odds(uses_before(trees_, list, to) - uses_before(trees_, list, from), to - from);
  }

  static void add_use(std::uint64_t* trees, List list, Node place) {
    std::uint64_t* const tree = trees + list.begin;
    ++tree[0];
    for (std::uint64_t low = 0, size = list.degree; size > 1;) {
      const std::uint64_t half = size / 2;
      const auto right = -static_cast<std::uint64_t>(place >= low + half);
      tree[low + half] += right + 1;
      low += half & right;
      size = half + (size & 1U & right);
    }
  }
  static std::uint64_t uses_before(const std::uint64_t* trees, List list, Node place);

 private:
  [[nodiscard]] double odds(std::uint64_t uses, std::uint64_t arcs) const {
    return gain_ * static_cast<double>(static_cast<std::int64_t>(uses)) +
           static_cast<double>(static_cast<std::int64_t>(arcs));
  }

  const Node* heads_;
  const std::uint64_t* trees_;
  double gain_;
};

}  // namespace betwixt
