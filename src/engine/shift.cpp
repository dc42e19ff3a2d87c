#include "engine/shift.hpp"

#include "engine/dispatcher.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

/// One rank's side of a shift.
class ShiftWork {
 public:
  ShiftWork(const Shift& shift, const Communicator& world, const HeldGraph& held, Crew& crew)
      : shift_(shift),
        world_(world),
        team_(held.team),
        crew_(crew),
        takers_here_(team_.size() == 1 ? shift.workers : (team_.root() ? 1 : 0)),
        takers_(world.sum<std::uint64_t>(takers_here_)),
        first_taker_(world.sum_of_earlier(takers_here_)),
        grain_(team_.size() == 1 ? 1 : shift.workers * shift.bundle),
        first_deal_{0, std::min(shift.pieces, takers_ * grain_)},
        stretch_seconds_(std::max(0.2, 5e-4 * static_cast<double>(takers_))),
        lookout_([this] { return shift_.watch(dispatcher_.finished()); }),
        dispatcher_(team_.root() ? held.peers : Communicator(), lookout_,
                    {first_deal_.end, team_.root() ? shift.pieces : first_deal_.end}, takers_,
                    grain_) {}

  ShiftEnd run() {
    if (team_.size() > 1) {
      team_.root() ? lead_team() : follow_team();
    } else if (world_.size() == 1 && shift_.workers == 1) {
      work_alone(0, true);
    } else {
      work_beside_main_thread();
    }
    end_.undone.push_back(dispatcher_.close());
    world_.together([&] { lookout_.pass_on_error(); });
    std::erase_if(end_.undone, std::mem_fn(&Stretch::empty));
    Buffer<Stretch> all;
    world_.gather_all<Stretch>(end_.undone, all);
    end_.undone.assign(all.begin(), all.end());
    return std::move(end_);
  }

 private:
  /// What a taker does with its pieces. step() returns false if it gave them up.
  struct Hand {
    std::function<bool(Stretch)> step;
    std::function<void()> keep;
  };

  /// What the first rank of a team tells the others.
  struct Order {
    enum class Kind : std::uint64_t { step, keep, end } kind;
    Stretch pieces;
  };

  [[nodiscard]] bool gives_up() const {
    return shift_.interruptible && lookout_.urge() == Urge::give_up;
  }

  /// The main thread does no pieces, so that neither requests nor the watcher wait for one.
  void work_beside_main_thread() {
    std::atomic<unsigned> working = shift_.workers;
    crew_.run(shift_.workers + 1, [&](unsigned thread) {
      if (thread == 0) return dispatcher_.attend_until([&] { return working == 0; });
      lookout_.guard([&] { work_alone(thread - 1, false); });
      if (--working == 0) dispatcher_.wake();
    });
  }

  void work_alone(unsigned worker, bool on_main_thread) {
    const Interruptible scope([&] {
      if (on_main_thread) dispatcher_.attend();
      return gives_up();
    });
    const auto step = [&](Stretch pieces) {
      if (!lookout_.guard([&] { shift_.work(worker, pieces); })) return false;
      dispatcher_.count_finished(pieces.size());
      if (on_main_thread) dispatcher_.attend(true);
      return true;
    };
    if (take_turns(worker, {step, [&] { shift_.keep(worker); }})) return;
    const std::scoped_lock lock(mutex_);
    end_.spoiled.push_back(worker);
  }

  void lead_team() {
    const auto give = [&](Order order) {
      team_.broadcast(order);
      return obey(order);
    };
    take_turns(0, {[&](Stretch pieces) {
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
    for (unsigned worker = 0; order.kind == Order::Kind::keep && worker < shift_.workers; ++worker)
      lookout_.guard([&] { shift_.keep(worker); });
    if (order.kind != Order::Kind::step) return true;
    const auto workers =
        static_cast<unsigned>(std::min<std::uint64_t>(shift_.workers, order.pieces.size()));
    bool finished = false;
    lookout_.guard([&] {
      finished = crew_.attempt(
          workers, team_,
          [&](unsigned worker) { shift_.work(worker, order.pieces.part(worker, workers)); },
          {[&] { dispatcher_.attend(); }, [&] { return gives_up(); }});
    });
    if (finished) {
      dispatcher_.count_finished(order.pieces.size());
      dispatcher_.attend(true);
      // Only the first rank decides on the next step, so it has to hear of the others' urges.
      lookout_.raise(Urge{team_.max(static_cast<std::uint64_t>(lookout_.urge()))});
      return true;
    }
    lookout_.raise(Urge::give_up);
    for (unsigned worker = 0; worker < shift_.workers; ++worker) end_.spoiled.push_back(worker);
    return false;
  }

  /// A taker's whole shift. Returns false if it gave pieces up.
  bool take_turns(unsigned taker, const Hand& hand) {
    std::vector<Stretch> unkept;
    Stopwatch since_kept;
    Stretch held = first_deal_.part(first_taker_ + taker, takers_);
    for (bool first = true; !held.empty();) {
      const Stopwatch watch;
      const std::uint64_t size = held.size();
      while (!held.empty() && (std::exchange(first, false) || lookout_.urge() == Urge::go_on)) {
        const Stretch pieces = held.take(grain_);
        if (unkept.empty() || unkept.back().end != pieces.first) unkept.push_back(pieces);
        unkept.back().end = pieces.end;
        if (!hand.step(pieces)) {
          unkept.push_back(held);
          give_back(unkept);
          return false;
        }
        if (shift_.keep && since_kept.seconds() < shift_.keep_every) continue;
        if (shift_.keep) hand.keep();
        unkept.clear();
        since_kept = Stopwatch();
      }
      if (lookout_.urge() != Urge::go_on) break;
      // The next stretch should last long enough to be worth a message.
      const double fitting = stretch_seconds_ / (watch.seconds() + 1e-9);
      held = dispatcher_.take(
          static_cast<std::uint64_t>(static_cast<double>(size) * std::min(fitting, 8.0)));
    }
    give_back({&held, 1});
    return true;
  }

  void give_back(std::span<const Stretch> pieces) {
    const std::scoped_lock lock(mutex_);
    end_.undone.insert(end_.undone.end(), pieces.begin(), pieces.end());
  }

  const Shift& shift_;
  const Communicator& world_;
  const Communicator& team_;
  Crew& crew_;
  std::uint64_t takers_here_;
  std::uint64_t takers_;
  std::uint64_t first_taker_;
  std::uint64_t grain_;
  /// These are dealt out without a message, so that no rank's takers come too late for any.
  Stretch first_deal_;
  double stretch_seconds_;
  Lookout lookout_;
  Dispatcher dispatcher_;

  std::mutex mutex_;  ///< guards end_ while there are workers
  ShiftEnd end_;
};

}  // namespace

ShiftEnd work_shift(const Shift& shift, const Communicator& world, const HeldGraph& held,
                    Crew& crew) {
  return ShiftWork(shift, world, held, crew).run();
}

}  // namespace betwixt
