// The state of a breadth-first search from many sources at once, as one bit for each source.
#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "engine/halo.hpp"
#include "graph/graph.hpp"

namespace betwixt {

/// Mask is an unsigned integer, or a vector of them, with a function any(mask).
template <class Mask>
class Frontier {
 public:
  Frontier(Node nodes, Halo* halo)
      : halo_(halo),
        seen_(nodes),
        arriving_(nodes),
        listed_(nodes),
        list_(std::size_t{nodes} + 1) {}

  static constexpr std::uint64_t bytes_per_node = 2 * sizeof(Mask) + 1 + sizeof(Node);

  [[nodiscard]] const Mask* seen() const { return seen_.data(); }

  /// For each i, the sources in mask_of(i) reach node_of(i) on the next level, unless seen before.
  template <class NodeOf, class MaskOf>
  void arrive(std::size_t arrivals, const NodeOf& node_of, const MaskOf& mask_of) {
    Mask* const arriving = arriving_.data();
    Listed* const listed = listed_.data();
    Node* const list = list_.data();
    std::size_t count = count_;
    for (std::size_t i = 0; i < arrivals; ++i) {
      const Node v = node_of(i);
      arriving[v] |= mask_of(i);
      list[count] = v;
      count += static_cast<std::size_t>(listed[v] == Listed::no);
      listed[v] = Listed::yes;
    }
    count_ = count;
  }
  void arrive(Node v, const Mask& mask) {
    arrive(
        1, [&](std::size_t) { return v; }, [&](std::size_t) { return mask; });
  }

  /// Moves to the next level. Calls visit(node, mask, first) with the sources that are new at each
  /// node; `first` is true if no source had reached the node before.
  template <class Visitor>
  void advance(const Visitor& visit) {
    if (halo_ != nullptr) update_ghosts();
    if (count_ > listed_.size() / 16) sort_list();
    for (const Node v : std::span(list_.data(), std::exchange(count_, 0))) {
      const Mask before = seen_[v];
      const Mask fresh = arriving_[v] & ~before;
      arriving_[v] = Mask{};
      listed_[v] = Listed::no;
      seen_[v] = before | fresh;
      if (any(fresh)) visit(v, fresh, !any(before));
    }
  }

  void forget_first(std::size_t count) { std::fill_n(seen_.data(), count, Mask{}); }
  void forget(std::span<const Node> reached) {
    for (const Node v : reached) seen_[v] = Mask{};
  }

 private:
  /// Not a char type: the compiler must assume that a store to a char can alias anything.
  enum class Listed : std::uint8_t { no, yes };
  using Words = std::array<std::uint64_t, sizeof(Mask) / 8>;

  static bool any(const Mask& mask) {
    std::uint64_t all = 0;
    for (const std::uint64_t word : std::bit_cast<Words>(mask)) all |= word;
    return all != 0;
  }

  /// A wide level is faster to process in memory order.
  void sort_list() {
    Node* next = list_.data();
    for (Node v = 0; v < listed_.size(); ++v) {
      *next = v;
      next += static_cast<std::size_t>(listed_[v]);
    }
  }

  void update_ghosts() {
    for (const Node v : std::span(list_.data(), count_)) {
      const Mask fresh = arriving_[v] & ~seen_[v];
      if (halo_->exports(v) && any(fresh)) halo_->post(v, std::bit_cast<Words>(fresh));
    }
    halo_->deliver([&](Node ghost, std::span<const std::uint64_t> words) {
      Words copy{};
      std::copy_n(words.begin(), copy.size(), copy.begin());
      arrive(ghost, std::bit_cast<Mask>(copy));
    });
  }

  Halo* halo_;
  Buffer<Mask> seen_;
  Buffer<Mask> arriving_;
  Buffer<Listed> listed_;
  Buffer<Node> list_;
  std::size_t count_ = 0;
};

}  // namespace betwixt
