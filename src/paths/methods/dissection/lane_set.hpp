// The rows that the dissection works in.
#pragma once

#include <array>

#include "paths/methods/dissection/shortcuts.hpp"

namespace betwixt {

/// A number for each lane of a tile.
using TileArray = std::array<double, tile_lanes>;

/// A node's distance labels for a tile of sources, and its sums in each pass: that of betweenness,
/// and then perhaps that of stress. σ and c are as in brandes/passes.hpp.
template <std::size_t Passes>
struct LabelRow {
  TileArray lengths;                   ///< infinite where there is no path
  TileArray paths;                     ///< σ, times a constant
  std::array<TileArray, Passes> sums;  ///< c, for a source of weight 1
};
/// Without passes, no paths are counted.
template <>
struct LabelRow<0> {
  TileArray lengths;
};

/// Most shortcuts lie on no shortest path of a tile. The first pass over a node pushes the useful
/// ones, which come near the best length so far, and then their number. This pops one node's list.
inline std::span<const ShortcutIndex> pop_useful(const ShortcutIndex*& top) {
  const ShortcutIndex* const end = --top;
  top -= *end;
  return {top, end};
}

/// The rows of a cell's boundary and separator, for all the lanes that enter the cell.
template <std::size_t Passes>
struct LaneSet {
  using Row = LabelRow<Passes>;

  [[nodiscard]] Row* tile(std::size_t index) { return rows.data() + index * stride; }
  /// The offset of a lane, in doubles, from lane 0 of the same row in tile 0.
  [[nodiscard]] std::int64_t place(std::size_t lane) const {
    return static_cast<std::int64_t>(lane / tile_lanes * stride * (sizeof(Row) / sizeof(double)) +
                                     lane % tile_lanes);
  }

  /// For tiles that end with so many lanes.
  void set_last_lanes(std::size_t count) {
    last_lanes = ~Lanes{0} >> (max_lanes - 1 - (count - 1) % tile_lanes);
  }

  Buffer<Row> rows;
  std::size_t stride = 0;  ///< rows to a tile
  std::size_t tiles = 0;
  Lanes last_lanes = 0;  ///< those of the last tile that are not padding

  Buffer<ShortcutIndex> useful;  ///< as for pop_useful()

  /// The first `inside` tiles are the batch's tiles from `first_inside` on. They are the tiles that
  /// have a source in the cell's subtree.
  std::size_t first_inside = 0;
  std::size_t inside = 0;

  /// The first `copied` tiles are unmerged copies of the parent's tiles from `first_copied` on.
  std::size_t first_copied = 0;
  std::size_t copied = 0;
};

/// The lanes of a lane set that are merged on entering a child cell. Each group of them becomes one
/// lane there, which has the labels of the group's leader.
struct LaneGroups {
  using Group = std::uint32_t;
  /// For a lane that has no target in the cell.
  static constexpr Group dropped = ~Group{0};

  /// The tiles that have a lane in some group. The next three arrays are valid only in these.
  Buffer<std::uint32_t> tiles;
  Buffer<Group> of_lanes;
  Buffer<double> nearest;  ///< by lane: its least length on the child's boundary
  Buffer<double> paths;    ///< by lane: its total count on that boundary

  Buffer<std::uint32_t> leaders;  ///< by group: its first lane

  /// Calls visit(lane, group) for the lanes of a tile that are not dropped.
  template <class Visitor>
  [[gnu::always_inline]] void each_lane(std::size_t tile, const Visitor& visit) const {
    for (std::size_t lane = tile * tile_lanes; lane < (tile + 1) * tile_lanes; ++lane) {
      if (of_lanes[lane] != dropped) visit(lane, of_lanes[lane]);
    }
  }
};

}  // namespace betwixt
