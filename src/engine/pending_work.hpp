// Which of a run's work is still to do, and the pieces in which workers take it.
//
// The unit at place p of a shard's order has the positions from p × size up to (p + 1) × size, one
// for each item; a short unit spreads its items over them. Positions mean the same however the work
// is cut, so a checkpoint can list those that are left, and a run on more workers can cut them
// finer.
#pragma once

#include <span>
#include <vector>

#include "engine/units.hpp"

namespace betwixt {

class PendingWork {
 public:
  /// All of a shard's work.
  PendingWork(Units units, Shard shard);

  /// Leaves the units from place `done` on.
  void skip(std::uint64_t done);
  /// For a run in stages, which has no shards: leaves the units from `done` up to a new `total`.
  void restage(std::uint64_t done, std::uint64_t total);
  /// Leaves these positions, which must not overlap.
  void leave(std::vector<IndexRange> positions);

  /// Sorted, and no two touch.
  [[nodiscard]] const std::vector<IndexRange>& positions() const { return left_; }
  [[nodiscard]] bool empty() const { return left_.empty(); }
  [[nodiscard]] const Units& units() const { return units_; }
  /// Units, of this shard.
  [[nodiscard]] std::uint64_t total() const { return total_; }
  /// The units of which nothing is left.
  [[nodiscard]] std::uint64_t done() const;
  /// The same with parts of units.
  [[nodiscard]] double amount_done() const;
  /// The items in some positions of one unit.
  [[nodiscard]] IndexRange items_in(IndexRange positions) const;

 private:
  Units units_;
  Shard shard_;
  std::uint64_t total_;
  std::vector<IndexRange> left_;
};

/// How a measure's work may be cut, in items.
struct GrainSize {
  std::uint64_t least = 1;  ///< that are worth a worker's while
  std::uint64_t most = 0;   ///< that a worker should take at once; 0 is a unit
  bool brief = false;       ///< so many never take long, and need not be given up half done
};

/// A pending work, cut into numbered pieces that each lie within a unit.
class Pieces {
 public:
  /// Whole units, unless smaller pieces keep so many `workers` busier.
  Pieces(const PendingWork& pending_work, const GrainSize& grain, std::uint64_t workers);

  [[nodiscard]] std::uint64_t count() const { return starts_.back(); }
  /// The most positions in one.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] IndexRange positions_of(std::uint64_t piece) const;
  [[nodiscard]] std::vector<IndexRange> positions_of(std::span<const IndexRange> pieces) const;

 private:
  /// Every unit is cut at the multiples of the size. That makes its cells, and a piece is what is
  /// left of a cell.
  void cut(std::uint64_t size);
  [[nodiscard]] std::uint64_t cell_of(std::uint64_t position) const;
  /// Which of the pending work's ranges has the piece.
  [[nodiscard]] std::size_t range_of(std::uint64_t piece) const;

  std::vector<IndexRange> left_;
  std::uint64_t unit_size_;
  std::uint64_t size_ = 0;
  std::uint64_t cells_in_a_unit_ = 0;
  std::vector<std::uint64_t> starts_;  ///< the first piece of each range, and the count
};

}  // namespace betwixt
