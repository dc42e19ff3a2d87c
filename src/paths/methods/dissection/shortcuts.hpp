// The shortcuts of a hierarchy with their numbers of paths, and what each is made of. With ⊗ adding
// lengths and multiplying counts, and ⊕ keeping the shorter or adding the counts of a tie:
//
//     (u→w) = edge(u→w) ⊕ Σ (u→v) ⊗ (v→w)        over the v that are lower than both
#pragma once

#include "paths/hierarchy/hierarchy.hpp"
#include "paths/methods/dissection/length_grid.hpp"

namespace betwixt {

using ShortcutIndex = std::uint32_t;

struct Shortcut {
  double length;  ///< on the grid
  double paths;
  Node end;  ///< its higher end
};

/// The paths of the shortcut `whole` through one lower node: the shortcut `in`, and then `out`.
struct ShortcutPart {
  ShortcutIndex whole;
  ShortcutIndex in;
  ShortcutIndex out;
};

/// What can rule a dissection out.
enum class Obstacle : std::uint8_t {
  none,
  memory,
  lengths,  ///< the lengths span too many orders of magnitude for a grid
  paths,    ///< a shortcut's path count is too large for a double
};

struct Shortcuts {
  /// Fills the arrays, in no more than `bytes`. For Query::distances_only, it counts no paths.
  Obstacle count(const Graph& graph, const Hierarchy& hierarchy, const Query& query,
                 std::uint64_t bytes);

  /// Node v's shortcuts in `all`: first those up from it, and then those down to it.
  [[nodiscard]] ShortcutIndex first_up(Node v) const { return starts[2 * std::size_t{v}]; }
  [[nodiscard]] ShortcutIndex first_down(Node v) const { return starts[2 * std::size_t{v} + 1]; }

  /// Passes `flows`, the credit for each path of each shortcut, on to the inner nodes and the arcs,
  /// and zeroes it. The nodes from `first` up to `end` must be whole trees. `arcs` may be null.
  void unpack(const Graph& graph, Node first, Node end, std::span<double> flows, double* nodes,
              double* arcs) const;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("starts", starts);
    visit("all", all);
    visit("part_starts", part_starts);
    visit("parts", parts);
    visit("of_arcs", of_arcs);
    visit("tolerance", tolerance);
    visit("scale", scale);
    visit("longest", longest);
  }

  static constexpr ShortcutIndex none = ~ShortcutIndex{0};

  Array<ShortcutIndex> starts;
  Array<Shortcut> all;
  Array<Arc> part_starts;  ///< by node: where the parts through it begin
  Array<ShortcutPart> parts;
  Array<ShortcutIndex> of_arcs;  ///< by arc: the shortcut that it is a path of, or none
  Tolerance tolerance;
  double scale = 1;    ///< a length on the grid is the user's length times this
  double longest = 0;  ///< of all shortcuts, on the grid
};

}  // namespace betwixt
