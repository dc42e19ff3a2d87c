#include "paths/methods/dissection/cell_tree.hpp"

#include <vector>

#include "paths/hierarchy/elimination_tree.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// A cell before its rows are numbered.
struct CellOutline {
  Node top;
  Node level;
  std::vector<Node> members;
  std::vector<Node> boundary;  ///< nodes, ascending
  Node separator = 0;
  Node first_child = 0;
  Node children = 0;
  ShortcutIndex separator_shortcuts = 0;
  ShortcutIndex interior_shortcuts = 0;
};

struct LevelSizes {
  RowCount held;
  std::uint64_t interior_useful = 0;
};

class Cutter {
 public:
  Cutter(const Hierarchy& hierarchy, const Shortcuts& shortcuts)
      : hierarchy_(hierarchy), shortcuts_(shortcuts), sizes_(subtree_sizes(hierarchy.parents)) {}

  [[nodiscard]] Node first_node(Node top) const { return top + 1 - sizes_[top]; }

  std::vector<CellOutline> cut() {
    std::vector<CellOutline> outlines;
    for (auto end = static_cast<Node>(sizes_.size()); end > 0; end = first_node(end - 1))
      outlines.push_back({end - 1, 0});
    std::reverse(outlines.begin(), outlines.end());
    std::vector<std::size_t> level_starts = {0};
    const auto each_of_level = [&](std::size_t level, const auto& visit) {
      const std::size_t count = level_starts[level + 1] - level_starts[level];
      parallel_for(count, 1 + count / 1024,
                   [&](std::size_t i) { visit(level_starts[level] + i, i); });
    };
    while (level_starts.back() < outlines.size()) {
      const std::size_t first = level_starts.back();
      level_starts.push_back(outlines.size());
      std::vector<std::vector<Node>> tops(outlines.size() - first);
      each_of_level(level_starts.size() - 2, [&](std::size_t cell, std::size_t i) {
        tops[i] = find_members(outlines[cell]);
      });
      for (std::size_t i = 0; i < tops.size(); ++i) {
        outlines[first + i].first_child = static_cast<Node>(outlines.size());
        for (const Node top : tops[i]) outlines.push_back({top, outlines[first].level + 1});
      }
    }
    for (std::size_t level = level_starts.size() - 1; level-- > 0;)
      each_of_level(
          level, [&](std::size_t cell, std::size_t) { find_boundary(outlines, outlines[cell]); });
    return outlines;
  }

 private:
  /// Merging costs about as much for each boundary node as a few shortcuts do. It also finds few
  /// equal lanes unless the subtree is much smaller than at the previous merge.
  [[nodiscard]] bool worth_merging_at(Node v, Node last_top) const {
    const Graph& down = hierarchy_.down;
    const Arc work = down.offsets[v + 1] - down.offsets[first_node(v)] + 2 * Arc{sizes_[v]};
    return sizes_[v] <= sizes_[last_top] / 3 && work >= 16 * Arc{hierarchy_.above[v]} + 64;
  }

  /// Returns the tops of the cell's children, descending.
  std::vector<Node> find_members(CellOutline& outline) const {
    const Node top = outline.top;
    std::vector<Node> children;
    std::vector<Node> members;
    for (Node end = top + 1; end > first_node(top);) {
      const Node v = end - 1;
      if (v != top && worth_merging_at(v, top)) {
        children.push_back(v);
        end = first_node(v);
      } else {
        members.push_back(--end);
      }
    }
    const auto interior = std::stable_partition(members.begin(), members.end(), [&](Node v) {
      const auto below =
          std::ranges::partition_point(children, [&](Node child) { return child > v; });
      return below != children.end() && *below >= first_node(v);
    });
    outline.separator = static_cast<Node>(interior - members.begin());
    for (std::size_t i = 0; i < members.size(); ++i) {
      (i < outline.separator ? outline.separator_shortcuts : outline.interior_shortcuts) +=
          shortcuts_.first_up(members[i] + 1) - shortcuts_.first_down(members[i]);
    }
    outline.members = std::move(members);
    outline.children = static_cast<Node>(children.size());
    return children;
  }

  void find_boundary(const std::vector<CellOutline>& outlines, CellOutline& outline) const {
    std::vector<Node> found;
    const auto add = [&](Node u) {
      if (u > outline.top) found.push_back(u);
    };
    for (const Node v : outline.members) {
      for (ShortcutIndex i = shortcuts_.first_down(v); i < shortcuts_.first_up(v + 1); ++i)
        add(shortcuts_.all[i].end);
    }
    for (const CellOutline& child :
         std::span(outlines).subspan(outline.first_child, outline.children))
      std::for_each(child.boundary.begin(), child.boundary.end(), add);
    std::sort(found.begin(), found.end());
    outline.boundary.assign(found.begin(), std::unique(found.begin(), found.end()));
  }

  const Hierarchy& hierarchy_;
  const Shortcuts& shortcuts_;
  Buffer<Node> sizes_;
};

/// Finds how far the subtrees extend from their boundaries.
class ExtentFinder {
 public:
  ExtentFinder(const Shortcuts& shortcuts, std::size_t nodes)
      : shortcuts_(shortcuts), paths_(nodes) {}

  /// Appends the boundary's radii, and returns its depth.
  double measure(const CellOutline& outline, Node first_node, Buffer<double>& radii) {
    for (const Node u : outline.boundary) {
      paths_[u] = {0, 0, radii.size()};
      // A finite number, so that it can be added to an infinite length.
      radii.push_back(std::numeric_limits<double>::lowest());
    }
    double depth = 0;
    allow_interruption(outline.top - first_node);
    for (Node v = outline.top + 1; v-- > first_node;) {
      Paths own{no_cutoff, -no_cutoff, 0};
      for (ShortcutIndex i = shortcuts_.first_down(v); i < shortcuts_.first_up(v + 1); ++i) {
        const Shortcut& shortcut = shortcuts_.all[i];
        const Paths& above = paths_[shortcut.end];
        if (shortcut.length == no_cutoff) continue;
        if (above.shortest + shortcut.length < own.shortest)
          own = {above.shortest + shortcut.length, own.longest, above.start};
        own.longest = std::max(own.longest, above.longest + shortcut.length);
      }
      paths_[v] = own;
      if (own.shortest == no_cutoff) continue;
      radii[own.start] = std::max(radii[own.start], own.shortest);
      depth = std::max(depth, own.longest);
    }
    return depth;
  }

 private:
  /// The chains of shortcuts from the boundary down to a node.
  struct Paths {
    double shortest;
    double longest;
    std::size_t start;  ///< of the shortest, as an index of the radii
  };

  const Shortcuts& shortcuts_;
  Buffer<Paths> paths_;
};

/// Fills the tree's `members`, `boundaries` and `tail_rows`, at the places that its cells name.
void list_rows(CellTree& tree, std::span<const CellOutline> outlines, const Shortcuts& shortcuts) {
  Buffer<Node> members = filled<Node>(tree.all.back().first_member);
  Buffer<Node> boundaries(tree.all.back().first_boundary);
  Buffer<Node> tail_rows = filled<Node>(shortcuts.all.size());
  Buffer<Node> own_rows =
      filled<Node>(members.size());  // by node: in the cell that it is a member of
  parallel_for(outlines.size(), 1 + outlines.size() / 1024, [&](std::size_t cell) {
    const CellOutline& outline = outlines[cell];
    std::ranges::copy(outline.members, members.data() + tree.all[cell].first_member);
    for (auto row = static_cast<Node>(outline.boundary.size()); const Node v : outline.members)
      own_rows[v] = row++;
    const auto row_of = [&](Node u) {
      return u <= outline.top ? own_rows[u]
                              : static_cast<Node>(std::ranges::lower_bound(outline.boundary, u) -
                                                  outline.boundary.begin());
    };
    for (const Node v : outline.members) {
      for (ShortcutIndex i = shortcuts.first_down(v); i < shortcuts.first_up(v + 1); ++i)
        tail_rows[i] = row_of(shortcuts.all[i].end);
    }
    for (Node child = outline.first_child; child < outline.first_child + outline.children; ++child)
      std::ranges::transform(outlines[child].boundary,
                             boundaries.data() + tree.all[child].first_boundary, row_of);
  });
  tree.members = std::move(members);
  tree.boundaries = std::move(boundaries);
  tree.tail_rows = std::move(tail_rows);
}

}  // namespace

CellTree::CellTree(const Hierarchy& hierarchy, const Shortcuts& shortcuts, bool with_extents) {
  Cutter cutter(hierarchy, shortcuts);
  const std::vector<CellOutline> outlines = cutter.cut();
  Buffer<Cell> listed;
  std::vector<LevelSizes> sizes;
  ExtentFinder extents(shortcuts, with_extents ? hierarchy.parents.size() : 0);
  Buffer<double> all_radii;
  Arc member_count = 0;
  Arc boundary_count = 0;
  for (const CellOutline& outline : outlines) {
    listed.push_back(
        {cutter.first_node(outline.top), outline.top, member_count, boundary_count,
         outline.separator, outline.separator_shortcuts, outline.interior_shortcuts,
         outline.first_child, outline.children,
         with_extents ? extents.measure(outline, cutter.first_node(outline.top), all_radii) : 0});
    member_count += outline.members.size();
    boundary_count += outline.boundary.size();
    const std::uint64_t separator = outline.separator;
    const std::uint64_t inner = outline.members.size() - separator;
    trees += outline.level == 0 ? 1 : 0;
    sizes.resize(outline.level + 1);
    LevelSizes& most = sizes.back();
    most = {{std::max<std::uint64_t>(most.held.rows, outline.boundary.size() + separator),
             std::max<std::uint64_t>(most.held.useful, outline.separator_shortcuts + separator)},
            std::max<std::uint64_t>(most.interior_useful, outline.interior_shortcuts + inner)};
    interior.rows = std::max<std::uint64_t>(interior.rows, inner);
  }
  listed.push_back({.first_member = member_count, .first_boundary = boundary_count});
  all = std::move(listed);
  radii = std::move(all_radii);
  list_rows(*this, outlines, shortcuts);
  levels = static_cast<Node>(sizes.size());
  for (const LevelSizes& level : sizes) {
    held = {held.rows + level.held.rows, held.useful + level.held.useful};
    interior.useful += level.interior_useful;
  }
}

}  // namespace betwixt
