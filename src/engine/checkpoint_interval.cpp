#include "engine/checkpoint_interval.hpp"

#include "engine/dispatcher.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

/// One rank's side of a checkpoint interval.
class IntervalWork {
 public:
  IntervalWork(const CheckpointInterval& interval, const Communicator& world, const HeldGraph& held,
               ThreadPool& pool)
      : interval_(interval),
        world_(world),
        team_(held.team),
        pool_(pool),
        consumers_here_(team_.size() == 1 ? interval.workers : (team_.root() ? 1 : 0)),
        consumers_(world.sum<std::uint64_t>(consumers_here_)),
        first_consumer_(world.sum_of_earlier(consumers_here_)),
        grain_(team_.size() == 1 ? 1 : interval.workers * interval.bundle),
        initial_pieces_{0, std::min(interval.pieces, consumers_ * grain_)},
        range_seconds_(std::max(0.2, 5e-4 * static_cast<double>(consumers_))),
        monitor_([this] { return interval_.watch(dispatcher_.finished()); }),
        dispatcher_(team_.root() ? held.peers : Communicator(), monitor_,
                    {initial_pieces_.end, team_.root() ? interval.pieces : initial_pieces_.end},
                    consumers_, grain_) {}

  IntervalEnd run() {
    if (team_.size() > 1) {
      team_.root() ? lead_team() : follow_team();
    } else if (world_.size() == 1 && interval_.workers == 1) {
      work_alone(0, true);
    } else {
      work_beside_main_thread();
    }
    end_.undone.push_back(dispatcher_.close());
    world_.together([&] { monitor_.pass_on_error(); });
    std::erase_if(end_.undone, std::mem_fn(&IndexRange::empty));
    Buffer<IndexRange> all;
    world_.gather_all<IndexRange>(end_.undone, all);
    end_.undone.assign(all.begin(), all.end());
    return std::move(end_);
  }

 private:
  /// What a consumer (see Dispatcher) does with its pieces. step() returns false if cancelled.
  struct ConsumerActions {
    std::function<bool(IndexRange)> step;
    std::function<void()> commit;
  };

  /// Broadcast by a team's first rank.
  struct Command {
    enum class Kind : std::uint64_t { step, commit, end } kind;
    IndexRange pieces;
  };

  [[nodiscard]] bool is_cancelled() const {
    return interval_.interruptible && monitor_.stop_request() == StopRequest::cancel;
  }

  /// The main thread runs no pieces, so that it can answer requests and poll without delay.
  void work_beside_main_thread() {
    std::atomic<unsigned> working = interval_.workers;
    pool_.run(interval_.workers + 1, [&](unsigned thread) {
      if (thread == 0) return dispatcher_.poll_until([&] { return working == 0; });
      monitor_.guard([&] { work_alone(thread - 1, false); });
      if (--working == 0) dispatcher_.wake();
    });
  }

  void work_alone(unsigned worker, bool on_main_thread) {
    const Interruptible scope([&] {
      if (on_main_thread) dispatcher_.poll();
      return is_cancelled();
    });
    const auto step = [&](IndexRange pieces) {
      if (!monitor_.guard([&] { interval_.work(worker, pieces); })) return false;
      dispatcher_.count_finished(pieces.size());
      if (on_main_thread) dispatcher_.poll(true);
      return true;
    };
    if (consume(worker, {step, [&] { interval_.commit(worker); }})) return;
    const std::scoped_lock lock(mutex_);
    end_.cancelled_workers.push_back(worker);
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
    bool finished = false;
    monitor_.guard([&] {
      finished = pool_.attempt(
          workers, team_,
          [&](unsigned worker) { interval_.work(worker, command.pieces.part(worker, workers)); },
          {[&] { dispatcher_.poll(); }, [&] { return is_cancelled(); }});
    });
    if (finished) {
      dispatcher_.count_finished(command.pieces.size());
      dispatcher_.poll(true);
      // The first rank picks the next step, so it needs the other ranks' stop requests.
      monitor_.raise(StopRequest{team_.max(static_cast<std::uint64_t>(monitor_.stop_request()))});
      return true;
    }
    monitor_.raise(StopRequest::cancel);
    for (unsigned worker = 0; worker < interval_.workers; ++worker)
      end_.cancelled_workers.push_back(worker);
    return false;
  }

  /// Takes and runs pieces until the interval ends. Returns false if a piece was cancelled.
  bool consume(unsigned consumer, const ConsumerActions& actions) {
    std::vector<IndexRange> uncommitted;
    Stopwatch since_commit;
    IndexRange held = initial_pieces_.part(first_consumer_ + consumer, consumers_);
    for (bool first = true; !held.empty();) {
      const Stopwatch watch;
      const std::uint64_t size = held.size();
      while (!held.empty() &&
             (std::exchange(first, false) || monitor_.stop_request() == StopRequest::none)) {
        const IndexRange pieces = held.take(grain_);
        if (uncommitted.empty() || uncommitted.back().end != pieces.first)
          uncommitted.push_back(pieces);
        uncommitted.back().end = pieces.end;
        if (!actions.step(pieces)) {
          uncommitted.push_back(held);
          return_undone(uncommitted);
          return false;
        }
        if (interval_.commit && since_commit.seconds() < interval_.commit_every) continue;
        if (interval_.commit) actions.commit();
        uncommitted.clear();
        since_commit = Stopwatch();
      }
      if (monitor_.stop_request() != StopRequest::none) break;
      // Size the next range to take range_seconds_, so that asking for it costs little.
      const double fitting = range_seconds_ / (watch.seconds() + 1e-9);
      held = dispatcher_.take(
          static_cast<std::uint64_t>(static_cast<double>(size) * std::min(fitting, 8.0)));
    }
    return_undone({&held, 1});
    return true;
  }

  void return_undone(std::span<const IndexRange> pieces) {
    const std::scoped_lock lock(mutex_);
    end_.undone.insert(end_.undone.end(), pieces.begin(), pieces.end());
  }

  const CheckpointInterval& interval_;
  const Communicator& world_;
  const Communicator& team_;
  ThreadPool& pool_;
  std::uint64_t consumers_here_;
  std::uint64_t consumers_;
  std::uint64_t first_consumer_;
  std::uint64_t grain_;
  /// Split among the consumers without messages, so that a slow rank still gets some work.
  IndexRange initial_pieces_;
  double range_seconds_;
  StopMonitor monitor_;
  Dispatcher dispatcher_;

  std::mutex mutex_;  ///< guards end_ while there are workers
  IntervalEnd end_;
};

}  // namespace

IntervalEnd run_interval(const CheckpointInterval& interval, const Communicator& world,
                         const HeldGraph& held, ThreadPool& pool) {
  return IntervalWork(interval, world, held, pool).run();
}

}  // namespace betwixt
