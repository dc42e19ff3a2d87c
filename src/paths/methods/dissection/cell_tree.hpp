// The elimination tree, cut into cells. Within a cell's subtree, an outside source matters only
// through its distance labels on the cell's boundary. So sources are merged at the boundary.
#pragma once

#include "paths/methods/dissection/shortcuts.hpp"

namespace betwixt {

/// A cell's rows are its boundary, its separator and its interior, in that order. The separator is
/// the members that have another cell below them. A cell's lists end where the next cell's begin.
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

/// Each cell comes before its descendants. The first `trees` cells are the roots.
struct CellTree {
  CellTree() = default;
  CellTree(const Hierarchy& hierarchy, const Shortcuts& shortcuts);

  [[nodiscard]] std::span<const Node> members_of(Node cell) const {
    return {members.data() + all[cell].first_member, members.data() + all[cell + 1].first_member};
  }
  /// For each boundary row of the cell: the same node's row in the parent cell.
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
  Array<Node> tail_rows;  ///< by downward shortcut: its tail's row in its head's cell
  Node trees = 0;
  Node levels = 0;
  /// Upper bounds on the lane sets of all levels: the bytes for each tile, and the fixed bytes.
  std::uint64_t held_bytes = 0;
  std::uint64_t interior_bytes = 0;
  std::uint64_t interior_rows = 0;  ///< the most interior rows of any cell
};

}  // namespace betwixt
