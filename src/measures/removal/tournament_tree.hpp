// Finds the item of highest score while scores change. An update takes O(log n) per item, so
// rescoring one small component does not need a scan of all the others.
#pragma once

#include "measures/removal/residual_graph.hpp"

namespace betwixt {

class TournamentTree {
 public:
  /// All items start absent.
  explicit TournamentTree(Item items);

  /// The items must be in ascending order, and no score may be negative.
  void set(std::span<const Item> items, std::span<const double> scores);
  [[nodiscard]] double score(Item item) const { return tree_[first_leaf_ + item]; }
  [[nodiscard]] bool empty() const { return tree_[1] == absent; }

  /// The first item whose score is within a relative 1e-9 of the highest.
  [[nodiscard]] Item leader() const;
  void drop(Item item) { set({&item, 1}, {&absent, 1}); }

 private:
  static constexpr double absent = -1;

  Item first_leaf_;
  Buffer<double> tree_;  ///< element i has the higher of elements 2i and 2i + 1
};

}  // namespace betwixt
