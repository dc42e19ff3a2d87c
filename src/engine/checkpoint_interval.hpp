// Works through independent pieces on the workers of all ranks, until they are done or the run is
// to stop. Where the graph is replicated, each worker takes its own. Where it is partitioned, the
// first rank of a team takes them for all its workers, and the others follow.
#pragma once

#include <vector>

#include "engine/held_graph.hpp"
#include "engine/stop_monitor.hpp"
#include "engine/thread_pool.hpp"
#include "engine/units.hpp"

namespace betwixt {

struct CheckpointInterval {
  std::uint64_t pieces = 0;
  unsigned workers = 1;      ///< on this rank; the same on all the ranks of teams
  std::uint64_t bundle = 1;  ///< the pieces that a worker of a team does at once
  std::function<void(unsigned worker, IndexRange pieces)> work;

  /// Whether work can be given up half done. That loses all that its worker did since commit().
  bool interruptible = false;
  /// Saves a worker's sums from that. It is called at most every so many seconds, if it is set.
  std::function<void(unsigned worker)> commit;
  double commit_every = 0;

  /// Called often, on every rank's main thread, with the pieces that are finished. Only the root
  /// hears of the other ranks'.
  std::function<StopRequest(std::uint64_t finished)> watch;
};

struct IntervalEnd {
  std::vector<IndexRange> undone;           ///< pieces, the same on all ranks
  std::vector<unsigned> cancelled_workers;  ///< the workers here whose sums must be dropped
};

/// Collective. Every worker starts on a piece, as far as they go, and finishes that despite a
/// pause. If anything throws on any rank, all ranks throw.
IntervalEnd run_interval(const CheckpointInterval& interval, const Communicator& world,
                         const HeldGraph& held, ThreadPool& pool);

}  // namespace betwixt
