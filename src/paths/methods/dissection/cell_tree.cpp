#include "paths/methods/dissection/cell_tree.hpp"

#include <vector>

#include "paths/hierarchy/elimination_tree.hpp"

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
    for (std::size_t i = 0; i < outlines.size(); ++i) find_members(outlines, i);
    for (std::size_t i = outlines.size(); i-- > 0;) find_boundary(outlines, outlines[i]);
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

  void find_members(std::vector<CellOutline>& outlines, std::size_t index) const {
    const Node top = outlines[index].top;
    const std::size_t first_child = outlines.size();
    std::vector<Node> members;
    for (Node end = top + 1; end > first_node(top);) {
      const Node v = end - 1;
      if (v != top && worth_merging_at(v, top)) {
        outlines.push_back({v, outlines[index].level + 1});
        end = first_node(v);
      } else {
        members.push_back(--end);
      }
    }
    const std::span<const CellOutline> children = std::span(outlines).subspan(first_child);
    const auto interior = std::stable_partition(members.begin(), members.end(), [&](Node v) {
      const auto below =
          std::partition_point(children.begin(), children.end(),
                               [&](const CellOutline& child) { return child.top > v; });
      return below != children.end() && below->top >= first_node(v);
    });
    CellOutline& outline = outlines[index];
    outline.separator = static_cast<Node>(interior - members.begin());
    outline.members = std::move(members);
    outline.first_child = static_cast<Node>(first_child);
    outline.children = static_cast<Node>(children.size());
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

}  // namespace

CellTree::CellTree(const Hierarchy& hierarchy, const Shortcuts& shortcuts, bool with_extents) {
  Cutter cutter(hierarchy, shortcuts);
  const std::vector<CellOutline> outlines = cutter.cut();
  Buffer<Cell> listed;
  Buffer<Node> all_members;
  Buffer<Node> all_boundaries;
  Buffer<Node> rows_of_tails(shortcuts.all.size());
  Buffer<Node> rows(hierarchy.parents.size());  // by node: its row in the current cell
  std::vector<LevelSizes> sizes;
  ExtentFinder extents(shortcuts, with_extents ? hierarchy.parents.size() : 0);
  Buffer<double> all_radii;
  Arc boundary_count = 0;
  for (const CellOutline& outline : outlines) {
    const auto shortcuts_to = [&](std::span<const Node> nodes) {
      ShortcutIndex count = 0;
      for (const Node v : nodes) count += shortcuts.first_up(v + 1) - shortcuts.first_down(v);
      return count;
    };
    const std::span<const Node> separator = std::span(outline.members).first(outline.separator);
    const std::span<const Node> inner = std::span(outline.members).subspan(outline.separator);
    listed.push_back(
        {cutter.first_node(outline.top), outline.top, all_members.size(), boundary_count,
         outline.separator, shortcuts_to(separator), shortcuts_to(inner), outline.first_child,
         outline.children,
         with_extents ? extents.measure(outline, cutter.first_node(outline.top), all_radii) : 0});
    all_members.append(outline.members);
    boundary_count += outline.boundary.size();
    Node row = 0;
    for (const Node u : outline.boundary) rows[u] = row++;
    for (const Node v : outline.members) rows[v] = row++;
    for (const Node v : outline.members) {
      for (ShortcutIndex i = shortcuts.first_down(v); i < shortcuts.first_up(v + 1); ++i)
        rows_of_tails[i] = rows[shortcuts.all[i].end];
    }
    // Children are listed in the order of their parents, and root cells have no boundary.
    for (const CellOutline& child :
         std::span(outlines).subspan(outline.first_child, outline.children)) {
      for (const Node u : child.boundary) all_boundaries.push_back(rows[u]);
    }
    trees += outline.level == 0 ? 1 : 0;
    sizes.resize(outline.level + 1);
    LevelSizes& most = sizes.back();
    most = {{std::max<std::uint64_t>(most.held.rows, outline.boundary.size() + separator.size()),
             std::max<std::uint64_t>(most.held.useful, shortcuts_to(separator) + separator.size())},
            std::max<std::uint64_t>(most.interior_useful, shortcuts_to(inner) + inner.size())};
    interior.rows = std::max<std::uint64_t>(interior.rows, inner.size());
  }
  listed.push_back({.first_member = all_members.size(), .first_boundary = boundary_count});
  all = std::move(listed);
  members = std::move(all_members);
  boundaries = std::move(all_boundaries);
  radii = std::move(all_radii);
  tail_rows = std::move(rows_of_tails);
  levels = static_cast<Node>(sizes.size());
  for (const LevelSizes& level : sizes) {
    held = {held.rows + level.held.rows, held.useful + level.held.useful};
    interior.useful += level.interior_useful;
  }
}

}  // namespace betwixt
