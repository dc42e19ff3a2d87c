// The item of highest score, while scores change. It is a tournament tree, so a change in one small
// component does not cost a look at all the others.
#pragma once

#include "measures/removal/residual_graph.hpp"

namespace betwixt {

class TournamentTree {
 public:
  /// No item is on it yet.
  explicit TournamentTree(Item items);

  /// The items ascend, and no score is negative.
  void set(std::span<const Item> items, std::span<const double> scores);
  [[nodiscard]] double score(Item item) const { return tree_[first_leaf_ + item]; }
  [[nodiscard]] bool empty() const { return tree_[1] == absent; }

  /// The first of the items whose scores are within 1e-9, relative, of the highest.
  [[nodiscard]] Item leader() const;
  void drop(Item item) { set({&item, 1}, {&absent, 1}); }

 private:
  static constexpr double absent = -1;

  Item first_leaf_;
  Buffer<double> tree_;  ///< element i has the higher of elements 2i and 2i + 1
};

}  // namespace betwixt
