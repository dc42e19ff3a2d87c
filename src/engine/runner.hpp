// Runs the units of any measure on the threads of all ranks, and reduces its sums.
#pragma once

#include <deque>
#include <vector>

#include "engine/context.hpp"
#include "engine/dispatcher.hpp"
#include "engine/held_graph.hpp"
#include "engine/measure.hpp"

namespace betwixt {

struct Forecast {
  double seconds = 0;
  double standard_error = 0;  ///< from how much the units that were timed differ
};

/// All methods but the accessors are collective.
class Runner {
 public:
  /// Builds the measure's tables, and as many workers as the threads, the work and the memory
  /// allow. Refuses a run that has no room for one.
  Runner(Measure& measure, const HeldGraph& held, const Context& context, Shard shard = {});

  /// Units, of this shard.
  [[nodiscard]] std::uint64_t total() const { return total_; }
  [[nodiscard]] std::uint64_t done() const { return pace_.done; }
  [[nodiscard]] bool finished() const { return done() == total_; }
  /// For a measure whose sums were loaded with the first `done` units in them.
  void skip(std::uint64_t done) { pace_.done = done; }

  /// The threads that there is room for on this rank, and those of them that have work.
  [[nodiscard]] unsigned threads() const { return threads_; }
  [[nodiscard]] unsigned workers() const { return static_cast<unsigned>(desks_.size()); }

  /// Works until all is done or `pause` says yes on some rank, then reduces the sums. It does one
  /// unit or round whatever `pause` says, so that every run gets somewhere.
  void run(const Watcher& pause);
  /// Works to the end.
  void run();

  /// Works for a few seconds, the more the more its units differ, and predicts how long they all
  /// take.
  /// That spoils the sums.
  Forecast predict();

 private:
  /// Whether all ranks take part in every unit.
  [[nodiscard]] bool in_step() const { return round_ || team_.size() > 1; }

  unsigned usable_threads(const MemoryNeeds& needs, std::uint64_t spare, bool same_on_all);
  void run_unit(unsigned worker, std::uint64_t position) const;
  void run_in_step(std::uint64_t end, const Watcher& pause);

  Measure& measure_;
  const Context& context_;
  Communicator team_;
  Shard shard_;
  std::uint64_t total_;
  Pace pace_;
  unsigned threads_ = 1;

  Crew crew_;
  std::deque<Sums> further_sums_;  ///< of the workers after the first, which adds to the measure's
  std::vector<Desk> desks_;
  std::vector<Measure::Worker> workers_;
  Measure::Round round_;
};

}  // namespace betwixt
