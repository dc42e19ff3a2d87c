// The work that a run has left, and how it is cut into pieces for the workers.
//
// Work is measured in positions. The p-th unit of a shard covers the positions from p × size up to
// (p + 1) × size, one for each item; a short unit spreads its items evenly over them. Positions do
// not depend on how the work is cut. So a checkpoint can list the remaining positions, and a run
// that resumes on more workers can cut them finer.
#pragma once

#include <span>
#include <vector>

#include "engine/units.hpp"

namespace betwixt {

class PendingWork {
 public:
  /// All of a shard's work.
  PendingWork(Units units, Shard shard);

  /// Marks the first `done` units as finished, and all later units as pending.
  void skip(std::uint64_t done);
  /// Starts a stage: the units from `done` up to `total` become pending. Not for a sharded run.
  void restage(std::uint64_t done, std::uint64_t total);
  /// Makes exactly these positions pending. The ranges must not overlap.
  void leave(std::vector<IndexRange> positions);
  /// Makes all positions pending but these, which must be sorted.
  void leave_all_but(std::span<const IndexRange> finished) { leave(complement(finished)); }

  [[nodiscard]] std::vector<IndexRange> finished_positions() const { return complement(left_); }
  /// Sorted, and adjacent ranges are merged.
  [[nodiscard]] const std::vector<IndexRange>& positions() const { return left_; }
  [[nodiscard]] bool empty() const { return left_.empty(); }
  [[nodiscard]] const Units& units() const { return units_; }
  /// The number of units in this shard.
  [[nodiscard]] std::uint64_t total() const { return total_; }
  /// The number of units that are completely finished.
  [[nodiscard]] std::uint64_t done() const;
  /// As done(), but a partly finished unit counts as a fraction.
  [[nodiscard]] double amount_done() const;
  /// The items at `positions`, which must lie within one unit.
  [[nodiscard]] IndexRange items_in(IndexRange positions) const;

 private:
  [[nodiscard]] std::vector<IndexRange> complement(std::span<const IndexRange> sorted) const;

  Units units_;
  Shard shard_;
  std::uint64_t total_;
  std::vector<IndexRange> left_;
};

/// How a measure's work may be cut, in items.
struct GrainSize {
  std::uint64_t least = 1;  ///< the fewest that are worth giving to a worker
  std::uint64_t most = 0;   ///< the most that a worker should take at once; 0 means a whole unit
  bool brief = false;       ///< `most` items never take long, so a piece need not be cancellable
};

/// The pending work, cut into numbered pieces. No piece spans two units.
class Pieces {
 public:
  /// The pieces are whole units, unless smaller pieces keep the `workers` busier.
  Pieces(const PendingWork& pending_work, const GrainSize& grain, std::uint64_t workers);

  [[nodiscard]] std::uint64_t count() const { return starts_.back(); }
  /// The most positions in a piece.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] IndexRange positions_of(std::uint64_t piece) const;
  [[nodiscard]] std::vector<IndexRange> positions_of(std::span<const IndexRange> pieces) const;

 private:
  /// Cuts every unit into cells of `size` positions. A piece is the pending part of a cell.
  void cut(std::uint64_t size);
  [[nodiscard]] std::uint64_t cell_of(std::uint64_t position) const;
  /// The index in left_ of the range that contains the piece.
  [[nodiscard]] std::size_t range_of(std::uint64_t piece) const;

  std::vector<IndexRange> left_;
  std::uint64_t unit_size_;
  std::uint64_t size_ = 0;
  std::uint64_t cells_in_a_unit_ = 0;
  std::vector<std::uint64_t> starts_;  ///< each range's first piece, and then the number of pieces
};

}  // namespace betwixt
