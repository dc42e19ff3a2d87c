#include "paths/dissection/districts.hpp"

#include <vector>

#include "paths/dissection/elimination_tree.hpp"
#include "paths/dissection/frame.hpp"

namespace betwixt {
namespace {

/// A district before its rows are numbered.
struct Draft {
  Node top;
  Node level;
  std::vector<Node> members;
  std::vector<Node> border;  ///< nodes, ascending
  Node trunk = 0;
  Node first_child = 0;
  Node children = 0;
};

struct LevelBytes {
  std::size_t held = 0;
  std::size_t twigs = 0;
};

class Cutter {
 public:
  Cutter(const Hierarchy& hierarchy, const Leaps& leaps)
      : hierarchy_(hierarchy), leaps_(leaps), sizes_(subtree_sizes(hierarchy.parents)) {}

  [[nodiscard]] Node first_node(Node top) const { return top + 1 - sizes_[top]; }

  std::vector<Draft> cut() {
    std::vector<Draft> drafts;
    for (auto end = static_cast<Node>(sizes_.size()); end > 0; end = first_node(end - 1))
      drafts.push_back({end - 1, 0});
    std::reverse(drafts.begin(), drafts.end());
    for (std::size_t i = 0; i < drafts.size(); ++i) find_members(drafts, i);
    for (std::size_t i = drafts.size(); i-- > 0;) find_border(drafts, drafts[i]);
    return drafts;
  }

 private:
  /// Merging costs about as much for each node of the border as a few leaps do, and finds little
  /// unless the subtree is a good deal smaller than the one at the last merge.
  [[nodiscard]] bool worth_merging_at(Node v, Node last_top) const {
    const Graph& down = hierarchy_.down;
    const Arc work = down.offsets[v + 1] - down.offsets[first_node(v)] + 2 * Arc{sizes_[v]};
    return sizes_[v] <= sizes_[last_top] / 3 && work >= 16 * Arc{hierarchy_.above[v]} + 64;
  }

  void find_members(std::vector<Draft>& drafts, std::size_t index) const {
    const Node top = drafts[index].top;
    const std::size_t first_child = drafts.size();
    std::vector<Node> members;
    for (Node end = top + 1; end > first_node(top);) {
      const Node v = end - 1;
      if (v != top && worth_merging_at(v, top)) {
        drafts.push_back({v, drafts[index].level + 1});
        end = first_node(v);
      } else {
        members.push_back(--end);
      }
    }
    const std::span<const Draft> children = std::span(drafts).subspan(first_child);
    const auto twigs = std::stable_partition(members.begin(), members.end(), [&](Node v) {
      const auto below = std::partition_point(children.begin(), children.end(),
                                              [&](const Draft& child) { return child.top > v; });
      return below != children.end() && below->top >= first_node(v);
    });
    Draft& draft = drafts[index];
    draft.trunk = static_cast<Node>(twigs - members.begin());
    draft.members = std::move(members);
    draft.first_child = static_cast<Node>(first_child);
    draft.children = static_cast<Node>(children.size());
  }

  void find_border(const std::vector<Draft>& drafts, Draft& draft) const {
    std::vector<Node> found;
    const auto add = [&](Node u) {
      if (u > draft.top) found.push_back(u);
    };
    for (const Node v : draft.members) {
      for (LeapIndex i = leaps_.first_down(v); i < leaps_.first_up(v + 1); ++i)
        add(leaps_.all[i].end);
    }
    for (const Draft& child : std::span(drafts).subspan(draft.first_child, draft.children))
      std::for_each(child.border.begin(), child.border.end(), add);
    std::sort(found.begin(), found.end());
    draft.border.assign(found.begin(), std::unique(found.begin(), found.end()));
  }

  const Hierarchy& hierarchy_;
  const Leaps& leaps_;
  Buffer<Node> sizes_;
};

}  // namespace

Districts::Districts(const Hierarchy& hierarchy, const Leaps& leaps) {
  Cutter cutter(hierarchy, leaps);
  const std::vector<Draft> drafts = cutter.cut();
  Buffer<District> listed;
  Buffer<Node> all_members;
  Buffer<Node> all_borders;
  Buffer<Node> rows_of_tails(leaps.all.size());
  Buffer<Node> rows(hierarchy.parents.size());  // in the district at hand
  std::vector<LevelBytes> sizes;
  Arc border_count = 0;
  for (const Draft& draft : drafts) {
    const auto leaps_to = [&](std::span<const Node> nodes) {
      LeapIndex count = 0;
      for (const Node v : nodes) count += leaps.first_up(v + 1) - leaps.first_down(v);
      return count;
    };
    const std::span<const Node> trunk = std::span(draft.members).first(draft.trunk);
    const std::span<const Node> twigs = std::span(draft.members).subspan(draft.trunk);
    listed.push_back({cutter.first_node(draft.top), draft.top, all_members.size(), border_count,
                      draft.trunk, leaps_to(trunk), leaps_to(twigs), draft.first_child,
                      draft.children});
    all_members.append(draft.members);
    border_count += draft.border.size();
    Node row = 0;
    for (const Node u : draft.border) rows[u] = row++;
    for (const Node v : draft.members) rows[v] = row++;
    for (const Node v : draft.members) {
      for (LeapIndex i = leaps.first_down(v); i < leaps.first_up(v + 1); ++i)
        rows_of_tails[i] = rows[leaps.all[i].end];
    }
    // Children are listed in the order of their parents, and the trees have no borders.
    for (const Draft& child : std::span(drafts).subspan(draft.first_child, draft.children)) {
      for (const Node u : child.border) all_borders.push_back(rows[u]);
    }
    trees += draft.level == 0 ? 1 : 0;
    sizes.resize(draft.level + 1);
    sizes.back().held =
        std::max(sizes.back().held, (draft.border.size() + trunk.size()) * sizeof(WayRow) +
                                        (leaps_to(trunk) + trunk.size()) * sizeof(LeapIndex));
    sizes.back().twigs =
        std::max(sizes.back().twigs, (leaps_to(twigs) + twigs.size()) * sizeof(LeapIndex));
    twig_rows = std::max<std::uint64_t>(twig_rows, twigs.size());
  }
  listed.push_back({.first_member = all_members.size(), .first_border = border_count});
  all = std::move(listed);
  members = std::move(all_members);
  borders = std::move(all_borders);
  tail_rows = std::move(rows_of_tails);
  levels = static_cast<Node>(sizes.size());
  twig_bytes = twig_rows * sizeof(WayRow);
  for (const LevelBytes& level : sizes) {
    held_bytes += level.held;
    twig_bytes += level.twigs;
  }
}

}  // namespace betwixt
