// The leaps of a hierarchy with their numbers of paths, and what each is made of. With ⊗ adding
// lengths and multiplying counts, and ⊕ keeping the shorter or adding the counts of a tie:
//
//     (u→w) = edge(u→w) ⊕ Σ (u→v) ⊗ (v→w)        over the v that are lower than both
#pragma once

#include "paths/dissection/hierarchy.hpp"
#include "paths/dissection/length_grid.hpp"

namespace betwixt {

using LeapIndex = std::uint32_t;

struct Leap {
  double length;  ///< on the grid
  double paths;
  Node end;  ///< the higher one
};

/// A leap's paths by way of one lower node.
struct LeapPart {
  LeapIndex whole;
  LeapIndex in;
  LeapIndex out;
};

/// What can rule a dissection out.
enum class Obstacle : std::uint8_t {
  none,
  memory,
  lengths,  ///< they span too much for a grid
  paths,    ///< a leap has too many for a double
};

struct Leaps {
  /// Fills the arrays, in no more than `bytes`.
  Obstacle count(const Graph& graph, const Hierarchy& hierarchy, std::uint64_t bytes);

  /// All of node v's: first those up from it, and then those down to it.
  [[nodiscard]] LeapIndex first_up(Node v) const { return starts[2 * std::size_t{v}]; }
  [[nodiscard]] LeapIndex first_down(Node v) const { return starts[2 * std::size_t{v} + 1]; }

  /// Hands what each path of each leap has earned on to the inner nodes and the arcs, for the nodes
  /// from `first` up to `end`, which are whole trees. It leaves `flows` zero. `arcs` may be null.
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

  static constexpr LeapIndex none = ~LeapIndex{0};

  Array<LeapIndex> starts;
  Array<Leap> all;
  Array<Arc> part_starts;  ///< where the parts by way of each node begin
  Array<LeapPart> parts;
  Array<LeapIndex> of_arcs;  ///< the leap that has each arc of the graph as a path, or none
  Tolerance tolerance;
};

}  // namespace betwixt
