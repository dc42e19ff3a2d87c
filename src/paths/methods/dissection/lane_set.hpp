// The rows that the dissection works in.
#pragma once

#include <array>

#include "paths/methods/dissection/shortcuts.hpp"

namespace betwixt {

/// A node's distance labels for a tile of sources. x, σ and c are as in brandes/passes.hpp.
struct LabelRow {
  std::array<double, tile_lanes> lengths;  ///< infinite where there is no path
  std::array<double, tile_lanes> paths;    ///< x × σ
  std::array<double, tile_lanes> sums;     ///< c / x
};

/// Most shortcuts lie on no shortest path of a tile. The first pass over a node pushes the useful
/// ones, which come near the best length so far, and then their number. This pops one node's list.
inline std::span<const ShortcutIndex> pop_useful(const ShortcutIndex*& top) {
  const ShortcutIndex* const end = --top;
  top -= *end;
  return {top, end};
}

/// The rows of a cell's boundary and separator, for all the lanes that enter the cell.
struct LaneSet {
  [[nodiscard]] LabelRow* tile(std::size_t index) { return rows.data() + index * stride; }
  /// The offset of a lane, in doubles, from lane 0 of the same row in tile 0.
  [[nodiscard]] std::int64_t place(std::size_t lane) const {
    return static_cast<std::int64_t>(
        lane / tile_lanes * stride * (sizeof(LabelRow) / sizeof(double)) + lane % tile_lanes);
  }

  Buffer<LabelRow> rows;
  std::size_t stride = 0;  ///< rows to a tile
  std::size_t tiles = 0;
  Buffer<double> weights;  ///< by lane: the total x of the sources that it stands for

  Buffer<ShortcutIndex> useful;  ///< as for pop_useful()

  /// The first `inside` tiles are the batch's tiles from `first_inside` on. They are the tiles that
  /// have a source in the cell's subtree.
  std::size_t first_inside = 0;
  std::size_t inside = 0;

  /// The first `copied` tiles are unmerged copies of the parent's tiles from `first_copied` on.
  std::size_t first_copied = 0;
  std::size_t copied = 0;
  /// For each of the parent's other lanes: the place() of the lane here that it was merged into,
  /// and the factor that turns the merged lane's sums into its own.
  Buffer<std::int64_t> merged_into;
  Buffer<double> factors;
};

}  // namespace betwixt
