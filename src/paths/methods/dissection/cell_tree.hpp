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
  double depth;  ///< as in Boundary
};

/// The nodes above a cell that lead into its subtree, and how far the subtree extends from them.
struct Boundary {
  std::span<const Node> rows;  ///< for each of these nodes, its row in the parent cell
  /// Each node of the subtree belongs to the boundary node that is nearest to it. A boundary node's
  /// radius is the distance to the farthest of its own nodes. So if a source reaches the whole
  /// boundary, no node is farther from it than the largest sum of a length and a radius.
  const double* radii;
  /// The longest chain of shortcuts down from the boundary. It gives a looser bound, for any
  /// source.
  double depth;
};

/// An upper bound on some scratch memory, whatever the size of a row.
struct RowCount {
  std::uint64_t rows = 0;
  std::uint64_t useful = 0;  ///< entries in the lists of useful shortcuts

  [[nodiscard]] std::uint64_t bytes(std::uint64_t row_bytes) const {
    return rows * row_bytes + useful * sizeof(ShortcutIndex);
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("rows", rows);
    visit("useful", useful);
  }
};

/// Each cell comes before its descendants. The first `trees` cells are the roots.
struct CellTree {
  CellTree() = default;
  /// The radii and depths of the boundaries are found only `with_extents`.
  CellTree(const Hierarchy& hierarchy, const Shortcuts& shortcuts, bool with_extents);

  [[nodiscard]] std::span<const Node> members_of(Node cell) const {
    return {members.data() + all[cell].first_member, members.data() + all[cell + 1].first_member};
  }
  [[nodiscard]] Boundary boundary_of(Node cell) const {
    const Arc first = all[cell].first_boundary;
    return {{boundaries.data() + first, boundaries.data() + all[cell + 1].first_boundary},
            radii.empty() ? nullptr : radii.data() + first,
            all[cell].depth};
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("all", all);
    visit("members", members);
    visit("boundaries", boundaries);
    visit("radii", radii);
    visit("tail_rows", tail_rows);
    visit("trees", trees);
    visit("levels", levels);
    visit("held", held);
    visit("interior", interior);
  }

  Array<Cell> all;  ///< with one more, for the ends of the lists
  Array<Node> members;
  Array<Node> boundaries;
  Array<double> radii;
  Array<Node> tail_rows;  ///< by downward shortcut: its tail's row in its head's cell
  Node trees = 0;
  Node levels = 0;
  RowCount held;      ///< for each tile, over all levels
  RowCount interior;  ///< once
};

}  // namespace betwixt
