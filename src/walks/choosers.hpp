// The ways to choose a step. Each proposes a neighbour in constant or logarithmic time, and can
// give the mass of any range of a list, for when too many proposals are already on the path.
#pragma once

#include "engine/context.hpp"
#include "graph/graph.hpp"
#include "support/random.hpp"
#include "walks/lists.hpp"

namespace betwixt {

/// All neighbours alike.
class Evenly {
 public:
  static constexpr bool searches = false;

  struct Proposal {
    [[nodiscard]] Arc arc() const { return chosen; }
    Arc chosen;
  };

  explicit Evenly(const Graph& graph) : heads_(graph.heads.data()) {}

  static Proposal propose(List list, const RandomBits& bits) {
    return {list.begin + uniform_below(bits[0], list.degree)};
  }
  void expect(Proposal proposal) const { prefetch(heads_ + proposal.chosen); }
  [[nodiscard]] Node head(Proposal proposal) const { return heads_[proposal.chosen]; }
  void prefetch_masses(List /*list*/) const {}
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
  static constexpr bool searches = false;
  static constexpr std::uint64_t bytes_per_arc = 24;

  struct Proposal {
    /// Not always the arc that is taken.
    [[nodiscard]] Arc arc() const { return cell; }
    Arc cell;
    std::uint64_t bits;
  };

  ByNearness() = default;
  explicit ByNearness(const Graph& graph);
  /// Collective. Gives the root's tables to all ranks, which have `graph`.
  void replicate(const Graph& graph, const Context& context);

  static Proposal propose(List list, const RandomBits& bits) {
    return {list.begin + uniform_below(bits[0], list.degree), bits[1]};
  }
  void expect(Proposal proposal) const { prefetch(cells_.data() + proposal.cell); }
  [[nodiscard]] Node head(Proposal proposal) const {
    const Cell& cell = cells_[proposal.cell];
    return cell.heads[proposal.bits > cell.threshold ? 1 : 0];
  }
  void prefetch_masses(List list) const {
    for (const Arc arc : {list.begin, list.begin + list.degree - 1}) {
      prefetch(partial_sums_.data() + arc);
      prefetch(lengths_.data() + arc);
    }
  }
  [[nodiscard]] double mass(List list, Node from, Node to) const;

 private:
  struct Cell {
    std::uint64_t threshold;
    std::array<Node, 2> heads;
  };

  Nearness nearness_;
  Array<Cell> cells_;
  /// For each list, the inner nodes of a binary tree over its masses. A range is then a sum of a
  /// few of them, where a difference of running sums would lose light arcs beside a heavy one.
  Array<double> partial_sums_;
  Array<double> lengths_;
};

/// In proportion to 1 + gain × the times that an arc was used. Each list has a search tree over
/// those counts: its first element is the total, and the element where a range is halved is the
/// sum of the first half.
class ByUse {
 public:
  static constexpr bool searches = true;

  /// A search that has come down to `size` arcs from `low` on.
  struct Proposal {
    [[nodiscard]] Arc arc() const { return low; }
    Arc begin;  ///< of the list
    Arc low;
    std::uint64_t size;
    std::uint64_t uses;  ///< of the list's arcs before `low`
    double target;
  };

  ByUse(const Graph& graph, const std::uint64_t* trees, double gain)
      : heads_(graph.heads.data()), trees_(trees), gain_(gain) {}

  /// The search is still to do: aim(), and then narrow() for as long as they return true.
  static Proposal propose(List list, const RandomBits& bits) {
    return {list.begin, list.begin, list.degree, 0, uniform_unit(bits[0])};
  }
  void expect(const Proposal& search) const {
    prefetch(trees_ + search.begin);
    prefetch(trees_ + search.begin + search.size / 2);
  }
  bool aim(Proposal& search) const {
    search.target *= odds(trees_[search.begin], search.size);
    return narrow(search);
  }
  /// With one arc left, it changes only `uses`.
  bool narrow(Proposal& search) const {
    const std::uint64_t half = search.size / 2;
    const std::uint64_t uses = search.uses + trees_[search.low + half];
    const Arc middle = search.low + half;
    // All ones to go right. A branch would be mispredicted half the time.
    const auto right =
        -static_cast<std::uint64_t>(odds(uses, middle - search.begin) <= search.target);
    search.uses += trees_[middle] & right;
    const Arc low = search.low += half & right;
    const std::uint64_t size = search.size = half + (search.size & 1U & right);
    const std::array<const void*, 2> next{heads_ + low, trees_ + low + size / 2};
    prefetch(next[size > 1 ? 1 : 0]);
    return size > 1;
  }
  [[nodiscard]] Node head(const Proposal& search) const { return heads_[search.low]; }
  void prefetch_masses(List /*list*/) const {}
  [[nodiscard]] double mass(List list, Node from, Node to) const {
    return odds(uses_before(trees_, list, to) - uses_before(trees_, list, from), to - from);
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
