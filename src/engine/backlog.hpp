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

class Backlog {
 public:
  /// All of a shard's work.
  Backlog(Units units, Shard shard);

  /// Leaves the units from place `done` on.
  void skip(std::uint64_t done);
  /// For a run in stages, which has no shards: leaves the units from `done` up to a new `total`.
  void restage(std::uint64_t done, std::uint64_t total);
  /// Leaves these positions, which must not overlap.
  void leave(std::vector<Stretch> positions);

  /// Sorted, and no two touch.
  [[nodiscard]] const std::vector<Stretch>& positions() const { return left_; }
  [[nodiscard]] bool empty() const { return left_.empty(); }
  [[nodiscard]] const Units& units() const { return units_; }
  /// Units, of this shard.
  [[nodiscard]] std::uint64_t total() const { return total_; }
  /// The units of which nothing is left.
  [[nodiscard]] std::uint64_t done() const;
  /// The same with parts of units.
  [[nodiscard]] double amount_done() const;
  /// The items in some positions of one unit.
  [[nodiscard]] Stretch items_in(Stretch positions) const;

 private:
  Units units_;
  Shard shard_;
  std::uint64_t total_;
  std::vector<Stretch> left_;
};

/// How a measure's work may be cut, in items.
struct Grain {
  std::uint64_t least = 1;  ///< that are worth a worker's while
  std::uint64_t most = 0;   ///< that a worker should take at once; 0 is a unit
  bool brief = false;       ///< so many never take long, and need not be given up half done
};

/// A backlog, cut into numbered pieces that each lie within a unit.
class Pieces {
 public:
  /// Whole units, unless smaller pieces keep so many `workers` busier.
  Pieces(const Backlog& backlog, const Grain& grain, std::uint64_t workers);

  [[nodiscard]] std::uint64_t count() const { return starts_.back(); }
  /// The most positions in one.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] Stretch positions_of(std::uint64_t piece) const;
  [[nodiscard]] std::vector<Stretch> positions_of(std::span<const Stretch> pieces) const;

 private:
  /// Every unit is cut at the multiples of the size. That makes its cells, and a piece is what is
  /// left of a cell.
  void cut(std::uint64_t size);
  [[nodiscard]] std::uint64_t cell_of(std::uint64_t position) const;
  /// Which of the backlog's stretches has the piece.
  [[nodiscard]] std::size_t stretch_of(std::uint64_t piece) const;

  std::vector<Stretch> left_;
  std::uint64_t unit_size_;
  std::uint64_t size_ = 0;
  std::uint64_t cells_in_a_unit_ = 0;
  std::vector<std::uint64_t> starts_;  ///< the first piece of each stretch, and the count
};

}  // namespace betwixt
