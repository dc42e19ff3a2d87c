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
  Node end;  ///< the higher one
};

/// A shortcut's paths by way of one lower node.
struct ShortcutPart {
  ShortcutIndex whole;
  ShortcutIndex in;
  ShortcutIndex out;
};

/// What can rule a dissection out.
enum class Obstacle : std::uint8_t {
  none,
  memory,
  lengths,  ///< they span too much for a grid
  paths,    ///< a shortcut has too many for a double
};

struct Shortcuts {
  /// Fills the arrays, in no more than `bytes`.
  Obstacle count(const Graph& graph, const Hierarchy& hierarchy, std::uint64_t bytes);

  /// All of node v's: first those up from it, and then those down to it.
  [[nodiscard]] ShortcutIndex first_up(Node v) const { return starts[2 * std::size_t{v}]; }
  [[nodiscard]] ShortcutIndex first_down(Node v) const { return starts[2 * std::size_t{v} + 1]; }

  /// Hands what each path of each shortcut has earned on to the inner nodes and the arcs, for the
  /// nodes from `first` up to `end`, which are whole trees. It leaves `flows` zero. `arcs` may be
  /// null.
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
  }

  static constexpr ShortcutIndex none = ~ShortcutIndex{0};

  Array<ShortcutIndex> starts;
  Array<Shortcut> all;
  Array<Arc> part_starts;  ///< where the parts by way of each node begin
  Array<ShortcutPart> parts;
  Array<ShortcutIndex> of_arcs;  ///< the shortcut that has each arc of the graph as a path, or none
  Tolerance tolerance;
};

}  // namespace betwixt
