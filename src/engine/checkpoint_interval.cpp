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
        takers_here_(team_.size() == 1 ? interval.workers : (team_.root() ? 1 : 0)),
        takers_(world.sum<std::uint64_t>(takers_here_)),
        first_taker_(world.sum_of_earlier(takers_here_)),
        grain_(team_.size() == 1 ? 1 : interval.workers * interval.bundle),
        first_deal_{0, std::min(interval.pieces, takers_ * grain_)},
        range_seconds_(std::max(0.2, 5e-4 * static_cast<double>(takers_))),
        monitor_([this] { return interval_.watch(dispatcher_.finished()); }),
        dispatcher_(team_.root() ? held.peers : Communicator(), monitor_,
                    {first_deal_.end, team_.root() ? interval.pieces : first_deal_.end}, takers_,
                    grain_) {}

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
  /// What a taker does with its pieces. step() returns false if it gave them up.
  struct Hand {
    std::function<bool(IndexRange)> step;
    std::function<void()> keep;
  };

  /// What the first rank of a team tells the others.
  struct Order {
    enum class Kind : std::uint64_t { step, keep, end } kind;
    IndexRange pieces;
  };

  [[nodiscard]] bool is_cancelled() const {
    return interval_.interruptible && monitor_.stop_request() == StopRequest::cancel;
  }

  /// The main thread does no pieces, so that neither requests nor the watcher wait for one.
  void work_beside_main_thread() {
    std::atomic<unsigned> working = interval_.workers;
    pool_.run(interval_.workers + 1, [&](unsigned thread) {
      if (thread == 0) return dispatcher_.attend_until([&] { return working == 0; });
      monitor_.guard([&] { work_alone(thread - 1, false); });
      if (--working == 0) dispatcher_.wake();
    });
  }

  void work_alone(unsigned worker, bool on_main_thread) {
    const Interruptible scope([&] {
      if (on_main_thread) dispatcher_.attend();
      return is_cancelled();
    });
    const auto step = [&](IndexRange pieces) {
      if (!monitor_.guard([&] { interval_.work(worker, pieces); })) return false;
      dispatcher_.count_finished(pieces.size());
      if (on_main_thread) dispatcher_.attend(true);
      return true;
    };
    if (take_turns(worker, {step, [&] { interval_.keep(worker); }})) return;
    const std::scoped_lock lock(mutex_);
    end_.spoiled.push_back(worker);
  }

  void lead_team() {
    const auto give = [&](Order order) {
      team_.broadcast(order);
      return obey(order);
    };
    take_turns(0, {[&](IndexRange pieces) {
                     return give({Order::Kind::step, pieces});
                   },
                   [&] {
                     give({Order::Kind::keep, {}});
                   }});
    give({Order::Kind::end, {}});
  }

  void follow_team() {
    for (Order order{}; order.kind != Order::Kind::end; obey(order)) team_.broadcast(order);
  }

  /// Returns false, on all ranks of the team, if the order's pieces were given up.
  bool obey(const Order& order) {
    for (unsigned worker = 0; order.kind == Order::Kind::keep && worker < interval_.workers;
         ++worker)
      monitor_.guard([&] { interval_.keep(worker); });
    if (order.kind != Order::Kind::step) return true;
    const auto workers =
        static_cast<unsigned>(std::min<std::uint64_t>(interval_.workers, order.pieces.size()));
    bool finished = false;
    monitor_.guard([&] {
      finished = pool_.attempt(
          workers, team_,
          [&](unsigned worker) { interval_.work(worker, order.pieces.part(worker, workers)); },
          {[&] { dispatcher_.attend(); }, [&] { return is_cancelled(); }});
    });
    if (finished) {
      dispatcher_.count_finished(order.pieces.size());
      dispatcher_.attend(true);
      // Only the first rank decides on the next step, so it has to hear of the others' stop
      // requests.
      monitor_.raise(StopRequest{team_.max(static_cast<std::uint64_t>(monitor_.stop_request()))});
      return true;
    }
    monitor_.raise(StopRequest::cancel);
    for (unsigned worker = 0; worker < interval_.workers; ++worker) end_.spoiled.push_back(worker);
    return false;
  }

  /// A taker's whole checkpoint interval. Returns false if it gave pieces up.
  bool take_turns(unsigned taker, const Hand& hand) {
    std::vector<IndexRange> unkept;
    Stopwatch since_kept;
    IndexRange held = first_deal_.part(first_taker_ + taker, takers_);
    for (bool first = true; !held.empty();) {
      const Stopwatch watch;
      const std::uint64_t size = held.size();
      while (!held.empty() &&
             (std::exchange(first, false) || monitor_.stop_request() == StopRequest::none)) {
        const IndexRange pieces = held.take(grain_);
        if (unkept.empty() || unkept.back().end != pieces.first) unkept.push_back(pieces);
        unkept.back().end = pieces.end;
        if (!hand.step(pieces)) {
          unkept.push_back(held);
          give_back(unkept);
          return false;
        }
        if (interval_.keep && since_kept.seconds() < interval_.keep_every) continue;
        if (interval_.keep) hand.keep();
        unkept.clear();
        since_kept = Stopwatch();
      }
      if (monitor_.stop_request() != StopRequest::none) break;
      // The next range should last long enough to be worth a message.
      const double fitting = range_seconds_ / (watch.seconds() + 1e-9);
      held = dispatcher_.take(
          static_cast<std::uint64_t>(static_cast<double>(size) * std::min(fitting, 8.0)));
    }
    give_back({&held, 1});
    return true;
  }

  void give_back(std::span<const IndexRange> pieces) {
    const std::scoped_lock lock(mutex_);
    end_.undone.insert(end_.undone.end(), pieces.begin(), pieces.end());
  }

  const CheckpointInterval& interval_;
  const Communicator& world_;
  const Communicator& team_;
  ThreadPool& pool_;
  std::uint64_t takers_here_;
  std::uint64_t takers_;
  std::uint64_t first_taker_;
  std::uint64_t grain_;
  /// These are dealt out without a message, so that no rank's takers come too late for any.
  IndexRange first_deal_;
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
