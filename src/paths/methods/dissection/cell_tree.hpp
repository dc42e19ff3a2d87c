// The elimination tree, cut into cells. All that a cell and those below it know of a source
// outside them are its ways to the cell's boundary, so that is where sources are merged.
#pragma once

#include "paths/methods/dissection/shortcuts.hpp"

namespace betwixt {

/// Its rows are numbered: the boundary, the separator, and then the interior. The separator is the
/// nodes that have another cell below them. The lists of a cell end where the next one's begin.
struct Cell {
  Node first_node;  ///< of the subtree
  Node top;
  Arc first_member;  ///< in `members`: the separator and then the interior, each from the top down
  Arc first_boundary;
  Node separator;
  ShortcutIndex separator_shortcuts;
  ShortcutIndex interior_shortcuts;
  Node first_child;
  Node children;
};

/// A cell comes before those below it, and the first ones are the tops of the trees.
struct CellTree {
  CellTree() = default;
  CellTree(const Hierarchy& hierarchy, const Shortcuts& shortcuts);

  [[nodiscard]] std::span<const Node> members_of(Node cell) const {
    return {members.data() + all[cell].first_member, members.data() + all[cell + 1].first_member};
  }
  /// For each row of the cell's boundary, that node's row in the cell above.
  [[nodiscard]] std::span<const Node> boundary_of(Node cell) const {
    return {boundaries.data() + all[cell].first_boundary,
            boundaries.data() + all[cell + 1].first_boundary};
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("all", all);
    visit("members", members);
    visit("borders", boundaries);
    visit("tail_rows", tail_rows);
    visit("trees", trees);
    visit("levels", levels);
    visit("held_bytes", held_bytes);
    visit("twig_bytes", interior_bytes);
    visit("twig_rows", interior_rows);
  }

  Array<Cell> all;  ///< with one more, for the ends of the lists
  Array<Node> members;
  Array<Node> boundaries;
  Array<Node> tail_rows;  ///< by shortcut, for those down: its tail's row in the cell of its head
  Node trees = 0;
  Node levels = 0;
  /// What the lane sets of all levels take at most, for each tile and however many there are.
  std::uint64_t held_bytes = 0;
  std::uint64_t interior_bytes = 0;
  std::uint64_t interior_rows = 0;  ///< the most in a cell
};

}  // namespace betwixt
