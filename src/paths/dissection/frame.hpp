// The rows that the dissection works in.
#pragma once

#include <array>

#include "paths/dissection/leaps.hpp"

namespace betwixt {

/// One node's ways from a slab of sources. With x a source's weight, as in accumulate/passes.hpp:
struct WayRow {
  std::array<double, slab_lanes> lengths;  ///< infinite where there is no way
  std::array<double, slab_lanes> paths;    ///< x × σ
  std::array<double, slab_lanes> sums;     ///< c / x
};

/// Most leaps are on no shortest path of a slab. The first pass over a node lists those that come
/// near to the best way so far, and then how many they are. The later passes take only those.
inline std::span<const LeapIndex> pop_useful(const LeapIndex*& top) {
  const LeapIndex* const end = --top;
  top -= *end;
  return {top, end};
}

/// A district's border and trunk, for all the lanes that came to it.
struct Frame {
  [[nodiscard]] WayRow* slab(std::size_t index) { return rows.data() + index * stride; }
  /// Where a lane is, in doubles from lane 0 of the same row.
  [[nodiscard]] std::int64_t place(std::size_t lane) const {
    return static_cast<std::int64_t>(
        lane / slab_lanes * stride * (sizeof(WayRow) / sizeof(double)) + lane % slab_lanes);
  }

  Buffer<WayRow> rows;
  std::size_t stride = 0;  ///< rows to a slab
  std::size_t slabs = 0;
  Buffer<double> weights;  ///< by lane: the total x of the sources that it stands for

  Buffer<LeapIndex> useful;  ///< as for pop_useful()

  /// The first slabs are those of the batch, from `first_inside` on, that have a source in the
  /// district's subtree.
  std::size_t first_inside = 0;
  std::size_t inside = 0;

  /// So many slabs of the frame above, from `first_copied` on, are this one's first, unmerged.
  std::size_t first_copied = 0;
  std::size_t copied = 0;
  /// For each other lane above: the place here of the lane that it went into, and what turns that
  /// lane's sums into its own.
  Buffer<std::int64_t> homes;
  Buffer<double> factors;
};

}  // namespace betwixt
