// The elimination tree, cut into districts. All that a district and those below it know of a source
// outside them are its ways to the district's border, so that is where sources are merged.
#pragma once

#include "paths/dissection/leaps.hpp"

namespace betwixt {

/// Its rows are numbered: the border, the trunk, and then the twigs. The trunk is the nodes that
/// have another district below them. The lists of a district end where the next one's begin.
struct District {
  Node first_node;  ///< of the subtree
  Node top;
  Arc first_member;  ///< in `members`: the trunk and then the twigs, each from the top down
  Arc first_border;
  Node trunk;
  LeapIndex trunk_leaps;
  LeapIndex twig_leaps;
  Node first_child;
  Node children;
};

/// A district comes before those below it, and the first ones are the tops of the trees.
struct Districts {
  Districts() = default;
  Districts(const Hierarchy& hierarchy, const Leaps& leaps);

  [[nodiscard]] std::span<const Node> members_of(Node district) const {
    return {members.data() + all[district].first_member,
            members.data() + all[district + 1].first_member};
  }
  /// For each row of the district's border, that node's row in the district above.
  [[nodiscard]] std::span<const Node> border_of(Node district) const {
    return {borders.data() + all[district].first_border,
            borders.data() + all[district + 1].first_border};
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("all", all);
    visit("members", members);
    visit("borders", borders);
    visit("tail_rows", tail_rows);
    visit("trees", trees);
    visit("levels", levels);
    visit("held_bytes", held_bytes);
    visit("twig_bytes", twig_bytes);
    visit("twig_rows", twig_rows);
  }

  Array<District> all;  ///< with one more, for the ends of the lists
  Array<Node> members;
  Array<Node> borders;
  Array<Node> tail_rows;  ///< by leap, for those down: its tail's row in the district of its head
  Node trees = 0;
  Node levels = 0;
  /// What the frames of all levels take at most, for each slab and however many there are.
  std::uint64_t held_bytes = 0;
  std::uint64_t twig_bytes = 0;
  std::uint64_t twig_rows = 0;  ///< the most in a district
};

}  // namespace betwixt
