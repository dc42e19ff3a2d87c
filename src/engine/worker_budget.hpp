// How many workers a rank runs, and how they divide its memory.
#pragma once

#include "engine/context.hpp"
#include "engine/held_graph.hpp"
#include "engine/measure.hpp"

namespace betwixt {

/// What happens to the sums when a run is cancelled.
enum class AbortPolicy { discard_work, keep_finished_work };

struct WorkerBudget {
  /// Collective. Starts as many threads of `pool` as the work and the memory allow. Refuses the run
  /// if not even one worker fits.
  WorkerBudget(const Measure& measure, MemoryNeeds of_measure, const PendingWork& pending_work,
               const HeldGraph& held, const Context& context, AbortPolicy abort_policy,
               ThreadPool& pool);

  /// The bytes that belong to no one worker.
  [[nodiscard]] std::uint64_t common_bytes() const {
    return needs.once + (commits_sums ? needs.sums : 0);
  }

  MemoryNeeds needs;     ///< with any shared sums counted once
  unsigned threads = 1;  ///< that fit
  unsigned workers = 1;  ///< the threads that have work
  std::uint64_t bytes_for_each = 0;
  /// All workers add to one copy of the shareable sums.
  bool shares_sums = false;
  /// Every worker has its own sums and commits finished work, so the measure's survive a cancel.
  bool commits_sums = false;
  /// A running piece can be cancelled. If not, it is finished despite any stop request.
  bool interruptible = true;
};

}  // namespace betwixt
