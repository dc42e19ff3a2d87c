#include "engine/checkpoint_interval.hpp"

#include "engine/dispatcher.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

/// One rank's side of a checkpoint interval.
class IntervalWork {
 public:
  IntervalWork(const CheckpointInterval& interval, const Communicator& world, const HeldGraph& held,
               ThreadPool& pool, Speeds& speeds)
      : interval_(interval),
        world_(world),
        team_(held.team),
        pool_(pool),
        consumers_here_(team_.size() == 1 ? interval.workers : (team_.root() ? 1 : 0)),
        consumers_{world.sum<std::uint64_t>(consumers_here_),
                   team_.size() == 1 ? 1 : world.max(interval.workers * interval.bundle),
                   [this] { return take_progress(); }},
        first_consumer_(world.sum_of_earlier(consumers_here_)),
        initial_pieces_{0, std::min(interval.pieces, consumers_.total * consumers_.grain)},
        working_(static_cast<unsigned>(consumers_here_)),
        progress_(consumers_here_ + 1),
        monitor_([this] { return interval_.watch(dispatcher_.finished()); }),
        dispatcher_(team_.root() ? held.peers : Communicator(), monitor_,
                    {initial_pieces_.end, team_.root() ? interval.pieces : initial_pieces_.end},
                    consumers_, speeds, world.failure_detector()) {}

  std::vector<IndexRange> run() {
    if (team_.size() > 1) {
      team_.root() ? lead_team() : follow_team();
    } else if (world_.size() == 1 && interval_.workers == 1) {
      work_alone(0, true);
    } else {
      work_beside_main_thread();
    }
    settle();
    std::ranges::copy(dispatcher_.close(), std::back_inserter(undone_));
    world_.together([&] { monitor_.pass_on_error(); });
    std::erase_if(undone_, std::mem_fn(&IndexRange::empty));
    Buffer<IndexRange> all;
    world_.gather_all<IndexRange>(undone_, all);
    return {all.begin(), all.end()};
  }

 private:
  /// What a consumer (see Dispatcher) does with its pieces. step() returns false if cancelled.
  struct ConsumerActions {
    std::function<bool(IndexRange)> step;
    std::function<void()> commit;
  };

  /// Of one consumer; see Speeds.
  struct alignas(64) Counter {
    std::atomic<std::uint64_t> count = 0;
  };

  /// Broadcast by a team's first rank.
  struct Command {
    enum class Kind : std::uint64_t { step, commit, end } kind;
    IndexRange pieces;
  };

  [[nodiscard]] bool is_cancelled() const {
    return interval_.interruptible && (monitor_.stop_request() == StopRequest::cancel ||
                                       (interval_.commit && dispatcher_.is_recalled()));
  }

  /// As StopMonitor::guard, but an interruption does not stop the run, since it may be a recall.
  bool attempt(const std::function<bool()>& work) {
    bool finished = false;
    monitor_.guard([&] {
      try {
        finished = work();
      } catch (const Interrupted&) {
        finished = false;
      }
    });
    return finished;
  }

  /// For a kernel's question whether to stop.
  bool count_and_answer(unsigned consumer) {
    progress_[consumer].count.fetch_add(1, std::memory_order_relaxed);
    return is_cancelled();
  }

  /// Counts the consumers that are not waiting for pieces, and adds up their time.
  void count_busy(int change) {
    const std::scoped_lock lock(mutex_);
    busy_seconds_ += busy_ * std::exchange(since_busy_changed_, Stopwatch()).seconds();
    busy_ += change;
  }

  Dispatcher::Progress take_progress() {
    std::uint64_t total = 0;
    for (Counter& counter : progress_) total += counter.count.exchange(0);
    count_busy(0);
    const auto consumers = static_cast<double>(consumers_here_);
    const std::scoped_lock lock(mutex_);
    return {static_cast<double>(total) / consumers, std::exchange(busy_seconds_, 0) / consumers};
  }

  void settle() {
    team_.broadcast(finished_);
    monitor_.guard([&] { interval_.settle(cancelled_workers_, finished_); });
    // If a rank is silent, no member of a whole team may begin its recovery before all have
    // settled.
    static_cast<void>(team_.any(false));
  }

  /// The main thread runs no pieces, so that it can answer requests and poll without delay.
  void work_beside_main_thread() {
    pool_.run(interval_.workers + 1, [&](unsigned thread) {
      if (thread == 0) return dispatcher_.poll_until([&] { return working_ == 0; });
      monitor_.guard([&] { work_alone(thread - 1, false); });
      if (--working_ == 0) dispatcher_.wake();
    });
  }

  void work_alone(unsigned worker, bool on_main_thread) {
    const Interruptible scope([&] {
      if (on_main_thread) dispatcher_.poll();
      return count_and_answer(worker);
    });
    const auto step = [&](IndexRange pieces) {
      if (!attempt([&] {
            interval_.work(worker, pieces);
            return true;
          }))
        return false;
      dispatcher_.count_finished(pieces.size());
      if (on_main_thread) dispatcher_.poll(true);
      return true;
    };
    if (consume(worker, {step, [&] { interval_.commit(worker); }})) return;
    const std::scoped_lock lock(mutex_);
    cancelled_workers_.push_back(worker);
  }

  void lead_team() {
    const auto issue = [&](Command command) {
      team_.broadcast(command);
      return execute(command);
    };
    consume(0, {[&](IndexRange pieces) {
                  return issue({Command::Kind::step, pieces});
                },
                [&] {
                  issue({Command::Kind::commit, {}});
                }});
    issue({Command::Kind::end, {}});
  }

  void follow_team() {
    for (Command command{}; command.kind != Command::Kind::end; execute(command))
      team_.broadcast(command);
  }

  /// Returns false, on all ranks of the team, if the command's pieces were cancelled.
  bool execute(const Command& command) {
    for (unsigned worker = 0; command.kind == Command::Kind::commit && worker < interval_.workers;
         ++worker)
      monitor_.guard([&] { interval_.commit(worker); });
    if (command.kind != Command::Kind::step) return true;
    const auto workers =
        static_cast<unsigned>(std::min<std::uint64_t>(interval_.workers, command.pieces.size()));
    const bool finished = attempt([&] {
      return pool_.attempt(
          workers, team_,
          [&](unsigned worker) { interval_.work(worker, command.pieces.part(worker, workers)); },
          {[&] { dispatcher_.poll(); }, [&] { return count_and_answer(0); }});
    });
    if (finished) dispatcher_.count_finished(command.pieces.size());
    dispatcher_.poll(true);
    // The first rank picks the next step, so it needs the other ranks' stop requests.
    monitor_.raise(StopRequest{team_.max(static_cast<std::uint64_t>(monitor_.stop_request()))});
    for (unsigned worker = 0; !finished && worker < interval_.workers; ++worker)
      cancelled_workers_.push_back(worker);
    return finished;
  }

  /// Takes and runs pieces until the interval ends. Returns false if a piece was cancelled.
  bool consume(unsigned consumer, const ConsumerActions& actions) {
    std::vector<IndexRange> finished;
    std::vector<IndexRange> uncommitted;
    const auto append = [](std::vector<IndexRange>& ranges, IndexRange more) {
      if (ranges.empty() || ranges.back().end != more.first) ranges.push_back(more);
      ranges.back().end = more.end;
    };
    Stopwatch since_commit;
    bool cancelled = false;
    double range_seconds = consumers_.seconds_between_messages();
    IndexRange held = initial_pieces_.part(first_consumer_ + consumer, consumers_.total);
    const auto goes_on = [&] {
      return monitor_.stop_request() == StopRequest::none && !dispatcher_.is_recalled();
    };
    for (bool first = true; first || !held.empty(); first = false) {
      const Stopwatch watch;
      const std::uint64_t size = held.size();
      count_busy(1);
      while (!held.empty() && (std::exchange(first, false) || goes_on())) {
        const IndexRange pieces = held.take(consumers_.grain);
        append(uncommitted, pieces);
        cancelled = !actions.step(pieces);
        if (cancelled) break;
        progress_[consumer].count.fetch_add(pieces.size(), std::memory_order_relaxed);
        if (interval_.commit && since_commit.seconds() < interval_.commit_every) continue;
        if (interval_.commit) actions.commit();
        for (const IndexRange range : uncommitted) append(finished, range);
        uncommitted.clear();
        since_commit = Stopwatch();
      }
      count_busy(-1);
      if (cancelled && !dispatcher_.is_recalled()) monitor_.raise(StopRequest::cancel);
      if (monitor_.stop_request() != StopRequest::none) break;
      // Only a recall leaves any.
      dispatcher_.give_back(held);
      while (cancelled && !uncommitted.empty()) {
        dispatcher_.give_back(uncommitted.back());
        uncommitted.pop_back();
      }
      // Size the next range by this consumer's own speed, so that asking for it costs little.
      const double fitting = range_seconds / (watch.seconds() + 1e-9);
      const Stopwatch asking;
      held = dispatcher_.take(
          static_cast<std::uint64_t>(static_cast<double>(size) * std::min(fitting, 8.0)));
      // A root on a slow host answers late.
      range_seconds = std::max(range_seconds, std::min(25 * asking.seconds(), 3.0));
    }
    const std::scoped_lock lock(mutex_);
    std::ranges::copy(uncommitted, std::back_inserter(cancelled ? undone_ : finished_));
    std::ranges::copy(finished, std::back_inserter(finished_));
    undone_.push_back(held);
    return !cancelled;
  }

  const CheckpointInterval& interval_;
  const Communicator& world_;
  const Communicator& team_;
  ThreadPool& pool_;
  std::uint64_t consumers_here_;
  Dispatcher::Consumers consumers_;
  std::uint64_t first_consumer_;
  /// Split among the consumers without messages, so that a slow rank still gets some work.
  IndexRange initial_pieces_;
  std::atomic<unsigned> working_;  ///< this rank's consumers that have not ended
  std::vector<Counter> progress_;
  StopMonitor monitor_;
  Dispatcher dispatcher_;

  std::mutex mutex_;  ///< guards the members below while there are workers
  std::vector<IndexRange> finished_;
  std::vector<IndexRange> undone_;
  std::vector<unsigned> cancelled_workers_;
  int busy_ = 0;
  double busy_seconds_ = 0;
  Stopwatch since_busy_changed_;
};

}  // namespace

std::vector<IndexRange> run_interval(const CheckpointInterval& interval, const Communicator& world,
                                     const HeldGraph& held, ThreadPool& pool, Speeds& speeds) {
  return IntervalWork(interval, world, held, pool, speeds).run();
}

}  // namespace betwixt
