// The rows that the dissection works in.
#pragma once

#include <array>

#include "paths/methods/dissection/shortcuts.hpp"

namespace betwixt {

/// One node's ways from a tile of sources. With x a source's weight, as in accumulate/passes.hpp:
struct LabelRow {
  std::array<double, tile_lanes> lengths;  ///< infinite where there is no way
  std::array<double, tile_lanes> paths;    ///< x × σ
  std::array<double, tile_lanes> sums;     ///< c / x
};

/// Most shortcuts are on no shortest path of a tile. The first pass over a node lists those that
/// come near to the best way so far, and then how many they are. The later passes take only those.
inline std::span<const ShortcutIndex> pop_useful(const ShortcutIndex*& top) {
  const ShortcutIndex* const end = --top;
  top -= *end;
  return {top, end};
}

/// A cell's boundary and separator, for all the lanes that came to it.
struct LaneSet {
  [[nodiscard]] LabelRow* tile(std::size_t index) { return rows.data() + index * stride; }
  /// Where a lane is, in doubles from lane 0 of the same row.
  [[nodiscard]] std::int64_t place(std::size_t lane) const {
    return static_cast<std::int64_t>(
        lane / tile_lanes * stride * (sizeof(LabelRow) / sizeof(double)) + lane % tile_lanes);
  }

  Buffer<LabelRow> rows;
  std::size_t stride = 0;  ///< rows to a tile
  std::size_t tiles = 0;
  Buffer<double> weights;  ///< by lane: the total x of the sources that it stands for

  Buffer<ShortcutIndex> useful;  ///< as for pop_useful()

  /// The first tiles are those of the batch, from `first_inside` on, that have a source in the
  /// cell's subtree.
  std::size_t first_inside = 0;
  std::size_t inside = 0;

  /// So many tiles of the lane set above, from `first_copied` on, are this one's first, unmerged.
  std::size_t first_copied = 0;
  std::size_t copied = 0;
  /// For each other lane above: the place here of the lane that it went into, and what turns that
  /// lane's sums into its own.
  Buffer<std::int64_t> merged_into;
  Buffer<double> factors;
};

}  // namespace betwixt
