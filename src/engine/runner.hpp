// Runs the units of any measure on the threads of all ranks, and reduces its sums.
#pragma once

#include <deque>
#include <set>
#include <vector>

#include "engine/context.hpp"
#include "engine/held_graph.hpp"
#include "engine/measure.hpp"
#include "engine/speeds.hpp"
#include "engine/stop_monitor.hpp"
#include "engine/worker_budget.hpp"

namespace betwixt {

struct RunProgress {
  double done = 0;          ///< in units; only the root hears of the other ranks'
  double longest_step = 0;  ///< the most seconds that a pause may take on this rank
};

/// Called often, on every rank's main thread. All ranks follow the strongest stop request of any.
using Watcher = std::function<StopRequest(const RunProgress&)>;

/// What follows once the pending work is done.
enum class NextStep { scores, next_stage, fallback };

/// All methods but the accessors are collective.
class Runner {
 public:
  /// Builds the measure's tables, and as many workers as the threads, the work and the memory
  /// allow. Refuses the run if not even one worker fits.
  Runner(Measure& measure, const HeldGraph& held, const Context& context, Shard shard = {},
         AbortPolicy abort_policy = AbortPolicy::discard_work);

  [[nodiscard]] const Measure& measure() const { return measure_; }
  /// A run that resumes from saved sums removes the finished work through this.
  [[nodiscard]] PendingWork& pending_work() { return pending_work_; }
  [[nodiscard]] const PendingWork& pending_work() const { return pending_work_; }
  [[nodiscard]] Pieces pieces() const { return {pending_work_, measure_.grain, all_workers_}; }

  [[nodiscard]] const WorkerBudget& budget() const { return budget_; }
  [[nodiscard]] unsigned workers() const { return budget_.workers; }
  /// The workers on all ranks. A team's ranks work in step, so only one of them is counted.
  [[nodiscard]] std::uint64_t all_workers() const { return all_workers_; }
  [[nodiscard]] bool in_rounds() const { return !measure_.why_rounds.empty(); }
  /// Whether a worker of this rank has had work.
  [[nodiscard]] bool has_worked() const { return has_worked_; }
  /// This rank's memory with the tables built.
  [[nodiscard]] const MemoryUse& use_without_workers() const { return use_without_workers_; }

  /// For a rank that waits in a collective: the positions whose work is in its copy of the
  /// measure's sums. It is empty if those hold unfinished work too. See RoundContext::settle for
  /// rounds.
  [[nodiscard]] std::vector<IndexRange> positions_in_sums() const {
    return sums_in_flux_ ? std::vector<IndexRange>() : in_sums_;
  }

  /// Works until all is done or the watcher requests a stop on some rank, then reduces the sums.
  /// Even a pause lets it finish one piece or round, so that every run makes progress. A runner
  /// that was cancelled cannot be used again.
  void run(const Watcher& watch);
  void run();
  /// Call it when the pending work is done. If another stage follows, its units become pending.
  NextStep review();
  /// Receives the time and the size of each finished piece or round. Any thread may call it.
  std::function<void(double seconds, double units)> on_step;

 private:
  MemoryNeeds build_tables();
  void run_pieces(const Watcher& watch);
  [[nodiscard]] std::uint64_t workers_of_usual_speed() const;
  void replace_cancelled_workers();
  void tell_of_slow_hosts();
  void reduce_sums();
  void settle_rounds(std::uint64_t unit);
  void run_rounds(const Watcher& watch);
  bool attempt(unsigned workers, const ThreadPool::Job& job);
  void note_step(double seconds, double units);

  Measure& measure_;
  const HeldGraph& held_;
  const Context& context_;
  PendingWork pending_work_;
  MemoryUse use_without_workers_;
  ThreadPool pool_;
  WorkerBudget budget_;
  std::uint64_t all_workers_;
  std::atomic<double> longest_step_ = 0;
  std::atomic<bool> has_worked_ = false;
  std::vector<IndexRange> in_sums_;
  std::atomic<bool> sums_in_flux_ = false;
  RoundShares shares_;
  Speeds speeds_;  ///< of the peers of shares_
  Stopwatch since_look_at_speeds_;
  std::set<std::string> slow_hosts_;  ///< that a note has named

  std::deque<Sums> own_sums_;  ///< of the workers that do not add to the measure's
  std::vector<WorkerState> worker_states_;
  std::vector<Measure::Worker> workers_;  ///< empty where cancelled
  Measure::Round round_;
  StopMonitor* monitor_ = nullptr;  ///< during rounds
};

}  // namespace betwixt
