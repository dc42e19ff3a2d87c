#include "engine/runner.hpp"

#include <cassert>
#include <mutex>

#include "engine/shift.hpp"
#include "support/quantities.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace betwixt {

Runner::Runner(Measure& measure, const HeldGraph& held, const Context& context, Shard shard,
               Salvage salvage)
    : measure_(measure),
      held_(held),
      context_(context),
      backlog_(measure.units, shard),
      needs_(measure.build_tables()),
      use_without_workers_(context.memory.use()) {
  assert(!in_rounds() || shard.count == 1);
  const Communicator& world = context.world;
  needs_.sums = std::max(needs_.sums, measure.sums.bytes());
  needs_.ample = std::max(needs_.ample, needs_.least);
  const std::uint64_t for_one =
      (held.peers.root() ? needs_.scores : 0) + needs_.once + needs_.least;
  context.require(for_one, needs_.purpose);
  std::uint64_t spare = context.spare(for_one).each + needs_.least;

  const bool salvages = salvage == Salvage::finished_work && !in_rounds();
  const std::uint64_t shared = share_sums(spare, salvages);
  spare -= shared;
  if (world.any(shared > 0)) {
    // Work that was given up could not be taken out of those sums again.
    interruptible_ = !salvages;
  } else if (salvages) {
    const std::uint64_t for_copy = needs_.sums + needs_.growth;
    interruptible_ = keeps_apart_ =
        !measure.grain.brief && !world.any(spare < needs_.least + needs_.growth + for_copy);
    if (keeps_apart_) spare -= for_copy;
  }
  const unsigned count = usable_threads(spare);
  all_workers_ = held.peers.sum<std::uint64_t>(count);
  if (measure.stages.first != 0) backlog_.restage(0, measure.stages.first);

  world.together([&] {
    for (unsigned worker = 0; worker < count; ++worker) {
      Sums& sums = worker == 0 && !keeps_apart_
                       ? measure.sums
                       : own_sums_.emplace_back(shared > 0 ? measure.sums.blank_and_shared()
                                                           : measure.sums.blank());
      desks_.push_back(
          {&sums, crew_.line(held.team, worker), spare / count + shared, shared > 0 && count > 1});
      if (!in_rounds()) workers_.push_back(measure.worker(desks_.back()));
    }
    if (!in_rounds()) return;
    round_ = measure.rounds({desks_, crew_, std::bind_front(&Runner::attempt, this), [this] {
                               lookout_->look();
                               return lookout_->urge() == Urge::give_up;
                             }});
  });
}

std::uint64_t Runner::share_sums(std::uint64_t spare, bool salvages) {
  if (!needs_.can_share || in_rounds()) return 0;
  const std::uint64_t bytes = measure_.sums.shareable_bytes();
  const auto workers = [&](std::uint64_t common, std::uint64_t each) {
    return std::min<std::uint64_t>(left_of(spare, common) / (each + mebibyte), context_.threads);
  };
  if (!context_.world.any(bytes > 0 && workers(bytes, needs_.ample - bytes) >
                                           workers(salvages ? needs_.sums : 0, needs_.ample)))
    return 0;
  needs_.once += bytes;
  for (std::uint64_t* const each : {&needs_.least, &needs_.ample, &needs_.sums}) *each -= bytes;
  return bytes;
}

/// Returns how many of them can have work.
unsigned Runner::usable_threads(std::uint64_t spare) {
  const std::uint64_t pieces = measure_.nests_runs
                                   ? context_.threads
                                   : Pieces(backlog_, measure_.grain, context_.threads).count();
  const auto wanted = static_cast<unsigned>(std::clamp<std::uint64_t>(pieces, 1, context_.threads));
  // A thread also takes a stack, and a few buffers that nobody counts.
  threads_ = static_cast<unsigned>(
      std::clamp<std::uint64_t>(spare / (needs_.ample + mebibyte), 1, context_.threads));
  const unsigned busy = std::min(threads_, wanted);
  const unsigned started = busy > 1 ? crew_.start_threads(busy) : busy;
  if (started < busy) threads_ = std::max(started, 1U);
  if (in_rounds() || held_.team.size() > 1)
    threads_ = static_cast<unsigned>(context_.world.min(threads_));
  if (threads_ < wanted) {
    context_.notes.note("the {} has room for {} of {}", started < busy ? "system" : "memory",
                        threads_, counted(context_.threads, "thread"));
  }
  return std::min(threads_, wanted);
}

void Runner::run(const Watcher& watch) {
  in_rounds() ? run_rounds(watch) : run_pieces(watch);
  context_.world.together([&] { measure_.sums.absorb(own_sums_, crew_); });
  measure_.sums.reduce(context_.world, held_.peers);
}

void Runner::run() {
  run([](const Pace&) { return Urge::go_on; });
}

Sequel Runner::review() {
  assert(backlog_.empty());
  const std::uint64_t done = backlog_.total();
  const std::optional<std::uint64_t> end = measure_.review(done);
  if (!end) return Sequel::fallback;
  if (*end == done) return Sequel::scores;
  backlog_.restage(done, *end);
  return Sequel::next_stage;
}

void Runner::run_pieces(const Watcher& watch) {
  const double before = backlog_.amount_done();
  const bool only_one = context_.world.any(watch({before, longest_step_}) != Urge::go_on);
  const Pieces cut(backlog_, measure_.grain, only_one ? 1 : all_workers_);
  const auto unit_size = static_cast<double>(measure_.units.size);
  const double units_in_a_piece = (static_cast<double>(backlog_.total()) - before) /
                                  static_cast<double>(std::max<std::uint64_t>(cut.count(), 1));
  Shift shift{.pieces = std::min(cut.count(), only_one ? 1 : UINT64_MAX),
              .workers = workers(),
              .bundle = std::max<std::uint64_t>(
                  std::min(measure_.grain.most / cut.size(), cut.count() / all_workers_), 1),
              .interruptible = interruptible_};
  shift.watch = [&](std::uint64_t finished) {
    return watch({before + static_cast<double>(finished) * units_in_a_piece, longest_step_});
  };
  shift.work = [&](unsigned worker, Stretch pieces) {
    const Stopwatch step;
    std::vector<Stretch> items;
    std::uint64_t positions = 0;
    for (std::uint64_t piece = pieces.first; piece < pieces.end; ++piece) {
      const Stretch own = cut.positions_of(piece);
      positions += own.size();
      if (const Stretch some = backlog_.items_in(own); !some.empty()) items.push_back(some);
    }
    if (!items.empty()) workers_[worker](items);
    note_step(step.seconds(), static_cast<double>(positions) / unit_size);
  };
  std::mutex keeping;
  if (keeps_apart_) {
    shift.keep = [&](unsigned worker) {
      const std::scoped_lock lock(keeping);
      measure_.sums.absorb(own_sums_[worker]);
    };
    // Adding runs at some gigabytes a second, one worker at a time, and should cost 2 % at most.
    shift.keep_every = std::max(
        0.2, 2e-8 * static_cast<double>(measure_.sums.bytes()) * std::max(1.0, workers() / 16.0));
  }

  ShiftEnd end = work_shift(shift, context_.world, held_, crew_);
  for (const unsigned worker : end.spoiled) {
    if (keeps_apart_) own_sums_[worker] = Sums();
  }
  end.undone.push_back({shift.pieces, cut.count()});
  backlog_.leave(cut.positions_of(end.undone));
}

void Runner::run_rounds(const Watcher& watch) {
  std::uint64_t done = backlog_.done();
  Lookout lookout([&] { return watch({static_cast<double>(done), longest_step_}); });
  lookout_ = &lookout;
  for (bool paused = false; done < backlog_.total() && !paused;) {
    const Stopwatch step;
    const std::uint64_t before = std::exchange(done, round_(done));
    note_step(step.seconds(), static_cast<double>(done - before));
    lookout.look(true);
    paused = context_.world.any(lookout.urge() != Urge::go_on);
  }
  lookout_ = nullptr;
  context_.world.together([&] { lookout.pass_on_error(); });
  backlog_.skip(done);
}

bool Runner::attempt(unsigned workers, const Crew::Job& job) {
  const Communicator& world = context_.world;
  bool finished = false;
  lookout_->guard([&] {
    finished = crew_.attempt(
        workers, held_.team, job,
        {[&] { lookout_->look(); }, [&] { return lookout_->urge() == Urge::give_up; }});
  });
  if (world.first_rank_where(!finished) == world.size()) return true;
  lookout_->raise(Urge::give_up);
  return false;
}

void Runner::note_step(double seconds, double units) {
  if (!has_worked_) has_worked_ = true;
  // Of two threads that come here at once, either may win.
  if (seconds > longest_step_) longest_step_ = seconds;
  if (on_step) on_step(seconds, units);
}

}  // namespace betwixt
