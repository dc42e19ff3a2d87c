// Runs the units of any measure on the threads of all ranks, and reduces its sums.
#pragma once

#include <deque>
#include <vector>

#include "engine/context.hpp"
#include "engine/held_graph.hpp"
#include "engine/measure.hpp"
#include "engine/stop_monitor.hpp"

namespace betwixt {

/// How a run is getting on.
struct RunProgress {
  double done = 0;          ///< in units; only the root hears of the other ranks'
  double longest_step = 0;  ///< the seconds that it may take a worker here to come to a pause
};

/// Called often, on every rank's main thread. All ranks follow the strongest stop request of any.
using Watcher = std::function<StopRequest(const RunProgress&)>;

/// What becomes of the sums when a run is given up.
enum class AbortPolicy { discard_work, keep_finished_work };

/// What follows once a pending work is done.
enum class NextStep { scores, next_stage, fallback };

/// All methods but the accessors are collective.
class Runner {
 public:
  /// Builds the measure's tables, and as many workers as the threads, the work and the memory
  /// allow. Refuses a run that has no room for one.
  Runner(Measure& measure, const HeldGraph& held, const Context& context, Shard shard = {},
         AbortPolicy abort_policy = AbortPolicy::discard_work);

  /// A measure whose sums were loaded has less to do.
  [[nodiscard]] PendingWork& pending_work() { return pending_work_; }
  [[nodiscard]] const PendingWork& pending_work() const { return pending_work_; }
  /// As the pending work is cut for these workers.
  [[nodiscard]] Pieces pieces() const { return {pending_work_, measure_.grain, all_workers_}; }

  /// The threads that there is room for on this rank, and those of them that have work.
  [[nodiscard]] unsigned threads() const { return threads_; }
  [[nodiscard]] unsigned workers() const { return static_cast<unsigned>(worker_states_.size()); }
  /// On all ranks, counting those of a team that work as one only once.
  [[nodiscard]] std::uint64_t all_workers() const { return all_workers_; }
  [[nodiscard]] bool in_rounds() const { return !measure_.why_rounds.empty(); }
  /// Whether a worker of this rank has had work.
  [[nodiscard]] bool has_worked() const { return has_worked_; }
  /// Whether the work in hand can be given up. Otherwise it is finished, whatever the stop request.
  [[nodiscard]] bool can_cancel() const { return interruptible_; }
  [[nodiscard]] const MemoryNeeds& needs() const { return needs_; }
  /// What this rank held once it had the tables, and what it takes beyond that for no one worker.
  [[nodiscard]] const MemoryUse& use_without_workers() const { return use_without_workers_; }
  [[nodiscard]] std::uint64_t common_bytes() const {
    return needs_.once + (commits_sums_ ? needs_.sums : 0);
  }

  /// Works until all is done or the watcher stop requests otherwise on some rank, then reduces the
  /// sums. A pause still lets it do one piece or round, so that every run gets somewhere. A runner
  /// that has given up is of no further use.
  void run(const Watcher& watch);
  /// Works to the end of the pending work.
  void run();
  /// Once the pending work is done. It gets the work of the next stage, if there is one.
  NextStep review();
  /// Told how long each piece or round took, and how many units that was. Any thread may call it.
  std::function<void(double seconds, double units)> on_step;

 private:
  /// Returns the bytes of the sums that all workers are to add to, if that makes room for more of
  /// them in the `spare` bytes. They then count as taken once.
  std::uint64_t share_sums(std::uint64_t spare, bool keeps_finished_work);
  unsigned usable_threads(std::uint64_t spare);
  void run_pieces(const Watcher& watch);
  void run_rounds(const Watcher& watch);
  bool attempt(unsigned workers, const ThreadPool::Job& job);
  void note_step(double seconds, double units);

  Measure& measure_;
  const HeldGraph& held_;
  const Context& context_;
  PendingWork pending_work_;
  MemoryNeeds needs_;
  MemoryUse use_without_workers_;
  unsigned threads_ = 1;
  std::uint64_t all_workers_ = 1;
  bool interruptible_ = true;
  /// No worker adds to the measure's sums. Those get the finished work, and so are never spoiled.
  bool commits_sums_ = false;
  std::atomic<double> longest_step_ = 0;
  std::atomic<bool> has_worked_ = false;

  ThreadPool pool_;
  std::deque<Sums> own_sums_;  ///< of the workers that do not add to the measure's
  std::vector<WorkerState> worker_states_;
  std::vector<Measure::Worker> workers_;
  Measure::Round round_;
  StopMonitor* monitor_ = nullptr;  ///< during rounds
};

}  // namespace betwixt
