// Runs independent pieces on all ranks until they are done or a stop is requested. On a replicated
// graph each worker takes its own pieces. On a partitioned graph a team's first rank takes them for
// all the team's workers, and the other ranks follow its commands.
#pragma once

#include <vector>

#include "engine/held_graph.hpp"
#include "engine/speeds.hpp"
#include "engine/stop_monitor.hpp"
#include "engine/thread_pool.hpp"
#include "engine/units.hpp"

namespace betwixt {

struct CheckpointInterval {
  std::uint64_t pieces = 0;
  unsigned workers = 1;      ///< on this rank; the same throughout a team
  std::uint64_t bundle = 1;  ///< pieces that a team's worker does in one step
  std::function<void(unsigned worker, IndexRange pieces)> work;

  /// Whether a piece can be cancelled halfway. Its worker then loses its uncommitted sums.
  bool interruptible = false;
  /// If set, commits a worker's partial sums every `commit_every` seconds or more.
  std::function<void(unsigned worker)> commit;
  double commit_every = 0;

  /// Called once this rank's workers have ended, before it waits for any other team. The sums of
  /// the `cancelled_workers` must be dropped. The rest are those of the `finished` pieces.
  std::function<void(std::span<const unsigned> cancelled_workers,
                     std::span<const IndexRange> finished)>
      settle;

  /// Polled on every rank's main thread. Only the root's `finished` counts other ranks' pieces.
  std::function<StopRequest(std::uint64_t finished)> watch;
};

/// Collective. Returns the pieces that are left undone, on all ranks. If there are enough pieces,
/// every worker finishes at least one, even when a pause is requested. If any rank throws, all
/// ranks throw.
std::vector<IndexRange> run_interval(const CheckpointInterval& interval, const Communicator& world,
                                     const HeldGraph& held, ThreadPool& pool, Speeds& speeds);

}  // namespace betwixt
