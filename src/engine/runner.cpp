#include "engine/runner.hpp"

#include <cassert>
#include <cmath>
#include <mutex>

#include "support/quantities.hpp"
#include "support/statistics.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The seconds that a forecast works for.
constexpr double shortest_sample = 1.5;
constexpr double longest_sample = 12;

/// How long some units or rounds took. Any thread may add to it.
class StepTimes {
 public:
  void add(double seconds) {
    const std::scoped_lock lock(mutex_);
    ++count_;
    total_ += seconds;
    squares_ += seconds * seconds;
  }
  void clear() { count_ = total_ = squares_ = 0; }
  /// The standard error of their mean, over that mean. Too few of them say nothing.
  double relative_error() {
    const std::scoped_lock lock(mutex_);
    return count_ < 3 || total_ == 0 ? 0.5
                                     : standard_error(total_, squares_, count_) * count_ / total_;
  }

 private:
  std::mutex mutex_;
  double count_ = 0;
  double total_ = 0;
  double squares_ = 0;
};

}  // namespace

Runner::Runner(Measure& measure, const HeldGraph& held, const Context& context, Shard shard)
    : measure_(measure),
      context_(context),
      team_(held.team),
      shard_(shard),
      total_((measure.units.count() + shard.count - 1 - shard.index) / shard.count) {
  const bool in_rounds = !measure.why_rounds.empty();
  assert(!in_rounds || shard.count == 1);
  const MemoryNeeds needs = measure.build_tables();
  context.require(needs.once + needs.least, needs.purpose);
  const std::uint64_t spare = context.memory.spare(needs.once);

  threads_ = usable_threads(needs, spare, in_rounds || team_.size() > 1);
  const auto count = static_cast<unsigned>(std::clamp<std::uint64_t>(total_, 1, threads_));

  context.world.together([&] {
    for (unsigned worker = 0; worker < count; ++worker) {
      Sums& sums = worker == 0 ? measure.sums : further_sums_.emplace_back(measure.sums.blank());
      desks_.push_back({&sums, crew_.line(team_, worker), spare / count});
      if (!in_rounds) workers_.push_back(measure.worker(desks_.back()));
    }
    if (in_rounds) round_ = measure.rounds(desks_, crew_);
  });
}

unsigned Runner::usable_threads(const MemoryNeeds& needs, std::uint64_t spare, bool same_on_all) {
  // A thread also takes a stack, and a few buffers that nobody counts.
  const std::uint64_t each = std::max(needs.least, needs.ample) + mebibyte;
  auto usable = static_cast<unsigned>(std::clamp<std::uint64_t>(spare / each, 1, context_.threads));
  const auto busy = static_cast<unsigned>(std::min<std::uint64_t>(usable, total_));
  const unsigned started = busy > 1 ? crew_.start_threads(busy) : busy;
  if (started < busy) usable = std::max(started, 1U);
  if (same_on_all) usable = static_cast<unsigned>(context_.world.min(usable));
  if (usable < std::min<std::uint64_t>(context_.threads, total_)) {
    context_.notes.note("the {} has room for {} of {}", started < busy ? "system" : "memory",
                        usable, counted(context_.threads, "thread"));
  }
  return usable;
}

void Runner::run_unit(unsigned worker, std::uint64_t position) const {
  assert(position < total_);
  workers_[worker](measure_.units.at(position * shard_.count + shard_.index));
}

void Runner::run_in_step(std::uint64_t end, const Watcher& pause) {
  for (bool paused = false; done() < end && !paused; paused = context_.world.any(pause(pace_))) {
    const Stopwatch watch;
    if (round_) {
      pace_.done = round_(done());
    } else {
      const auto count = static_cast<unsigned>(std::min<std::uint64_t>(workers(), end - done()));
      crew_.run(count, [&](unsigned worker) { run_unit(worker, done() + worker); });
      pace_.done += count;
    }
    pace_.longest_step = std::max(pace_.longest_step, watch.seconds());
  }
}

void Runner::run(const Watcher& pause) {
  const Communicator& world = context_.world;
  const std::uint64_t end = world.any(pause(pace_)) ? std::min(done() + 1, total_) : total_;
  const Watcher watch = [&](const Pace& pace) {
    return pause({pace.done, std::max(pace.longest_step, pace_.longest_step)});
  };
  if (in_step()) {
    run_in_step(end, pause);
  } else {
    const Pace reached =
        dispatch(world, crew_,
                 {done(), end, workers(),
                  [&](unsigned worker, std::uint64_t at) { run_unit(worker, at); }, watch});
    pace_ = {reached.done, std::max(reached.longest_step, pace_.longest_step)};
  }
  world.together([&] { measure_.sums.absorb(further_sums_, crew_); });
  measure_.sums.reduce(world);
}

void Runner::run() {
  run([](const Pace&) { return false; });
}

Forecast Runner::predict() {
  // Where ranks work apart, each times every size-th position on its own.
  const Communicator apart = in_step() ? Communicator() : context_.world;
  const std::uint64_t first = done() + apart.rank();
  const std::uint64_t own = (total_ - done() + apart.size() - 1 - apart.rank()) / apart.size();
  std::uint64_t taken = 0;
  StepTimes times;
  const auto sample = [&](std::uint64_t end, const std::function<bool(double)>& enough) {
    const Stopwatch watch;
    if (in_step()) {
      double before = 0;
      run_in_step(first + end, [&](const Pace&) {
        const double now = watch.seconds();
        times.add(now - std::exchange(before, now));
        return enough(now);
      });
      taken = done() - first;
    } else {
      const auto work = [&](unsigned worker, std::uint64_t at) {
        const Stopwatch unit;
        run_unit(worker, first + at * apart.size());
        times.add(unit.seconds());
      };
      const Watcher pause = [&](const Pace&) { return enough(watch.seconds()); };
      taken = dispatch(Communicator(), crew_, {taken, end, workers(), work, pause}).done;
    }
    return watch.seconds();
  };
  double seconds = 0;
  double error = 0;
  apart.together([&] {
    // Each worker's first unit also pays for touching its scratch memory.
    seconds = sample(std::min<std::uint64_t>(own, workers()), [](double) { return false; });
    const std::uint64_t warm = taken;
    times.clear();
    const double timed = sample(own, [&](double now) {
      return now >= longest_sample || (now >= shortest_sample && times.relative_error() <= 0.1);
    });
    if (taken == warm) return;
    const double rest =
        timed * static_cast<double>(own - taken) / static_cast<double>(taken - warm);
    seconds += timed + rest;
    error = rest * times.relative_error();
  });
  const auto ranks = static_cast<double>(context_.world.size());
  return {context_.world.sum(seconds) / ranks, context_.world.sum(error) / ranks};
}

}  // namespace betwixt
