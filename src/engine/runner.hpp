// Runs the units of any measure on the ranks, and reduces its sums.
#pragma once

#include <functional>

#include "engine/held_graph.hpp"
#include "engine/measure.hpp"
#include "jobs/progress_report.hpp"

namespace betwixt {

/// One of `count` even shares of a measure's units.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

/// Units are taken in a fixed order that scatters them evenly. The time left is then predictable,
/// a half-finished run is a fair sample, and one number says which units are done.
class Runner {
 public:
  Runner(const Setting& setting, Measure& measure, Shard shard = {});

  [[nodiscard]] std::uint64_t total() const { return total_; }
  [[nodiscard]] std::uint64_t done() const { return done_; }
  [[nodiscard]] bool finished() const { return done_ == total_; }
  /// For a measure whose sums were loaded with the first `done` units in them.
  void skip(std::uint64_t done) { done_ = done; }

  /// Works until all is done or `pause` says yes on some rank, then reduces the sums.
  void run(const std::function<bool()>& pause, Progress& progress);
  /// Works to the end, in silence.
  void run();

  /// Works for a second or two and predicts the seconds that all the units take.
  double predict_seconds();

 private:
  [[nodiscard]] std::uint64_t unit_at(std::uint64_t position) const;
  /// Whether every rank takes part in every unit.
  [[nodiscard]] bool in_step() const;
  void step();

  const Setting& setting_;
  Measure& measure_;
  Shard shard_;
  std::uint64_t stride_ = 1;
  std::uint64_t total_;
  std::uint64_t done_ = 0;
};

}  // namespace betwixt
