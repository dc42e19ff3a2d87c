#include "engine/runner.hpp"

#include <cassert>
#include <mutex>

#include "engine/checkpoint_interval.hpp"
#include "support/quantities.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace betwixt {

Runner::Runner(Measure& measure, const HeldGraph& held, const Context& context, Shard shard,
               AbortPolicy abort_policy)
    : measure_(measure),
      held_(held),
      context_(context),
      pending_work_(measure.units, shard),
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

  const bool keeps_finished_work = abort_policy == AbortPolicy::keep_finished_work && !in_rounds();
  const std::uint64_t shared = share_sums(spare, keeps_finished_work);
  spare -= shared;
  if (world.any(shared > 0)) {
    // A cancelled piece could not be subtracted from shared sums.
    interruptible_ = !keeps_finished_work;
  } else if (keeps_finished_work) {
    const std::uint64_t for_copy = needs_.sums + needs_.growth;
    interruptible_ = commits_sums_ =
        !measure.grain.brief && !world.any(spare < needs_.least + needs_.growth + for_copy);
    if (commits_sums_) spare -= for_copy;
  }
  const unsigned count = usable_threads(spare);
  all_workers_ = held.peers.sum<std::uint64_t>(count);
  if (measure.stages.first != 0) pending_work_.restage(0, measure.stages.first);

  world.together([&] {
    for (unsigned worker = 0; worker < count; ++worker) {
      Sums& sums = worker == 0 && !commits_sums_
                       ? measure.sums
                       : own_sums_.emplace_back(shared > 0 ? measure.sums.blank_and_shared()
                                                           : measure.sums.blank());
      worker_states_.push_back({&sums, pool_.communicator_for(held.team, worker),
                                spare / count + shared, shared > 0 && count > 1});
      if (!in_rounds()) workers_.push_back(measure.worker(worker_states_.back()));
    }
    if (!in_rounds()) return;
    round_ =
        measure.rounds({worker_states_, pool_, std::bind_front(&Runner::attempt, this), [this] {
                          monitor_->poll();
                          return monitor_->stop_request() == StopRequest::cancel;
                        }});
  });
}

std::uint64_t Runner::share_sums(std::uint64_t spare, bool keeps_finished_work) {
  if (!needs_.can_share || in_rounds()) return 0;
  const std::uint64_t bytes = measure_.sums.shareable_bytes();
  const auto workers = [&](std::uint64_t common, std::uint64_t each) {
    return std::min<std::uint64_t>(left_of(spare, common) / (each + mebibyte), context_.threads);
  };
  if (!context_.world.any(bytes > 0 &&
                          workers(bytes, needs_.ample - bytes) >
                              workers(keeps_finished_work ? needs_.sums : 0, needs_.ample)))
    return 0;
  needs_.once += bytes;
  for (std::uint64_t* const each : {&needs_.least, &needs_.ample, &needs_.sums}) *each -= bytes;
  return bytes;
}

/// Sets threads_, and returns how many of the threads can have work.
unsigned Runner::usable_threads(std::uint64_t spare) {
  const std::uint64_t pieces =
      measure_.nests_runs ? context_.threads
                          : Pieces(pending_work_, measure_.grain, context_.threads).count();
  const auto wanted = static_cast<unsigned>(std::clamp<std::uint64_t>(pieces, 1, context_.threads));
  // The extra mebibyte is for a thread's stack and a few small buffers.
  threads_ = static_cast<unsigned>(
      std::clamp<std::uint64_t>(spare / (needs_.ample + mebibyte), 1, context_.threads));
  const unsigned busy = std::min(threads_, wanted);
  const unsigned started = busy > 1 ? pool_.start_threads(busy) : busy;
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
  context_.world.together([&] { measure_.sums.absorb(own_sums_, pool_); });
  measure_.sums.reduce(context_.world, held_.peers);
  measure_.update_strategy();
}

void Runner::run() {
  run([](const RunProgress&) { return StopRequest::none; });
}

NextStep Runner::review() {
  assert(pending_work_.empty());
  const std::uint64_t done = pending_work_.total();
  const std::optional<std::uint64_t> end = measure_.review(done);
  if (!end) return NextStep::fallback;
  if (*end == done) return NextStep::scores;
  pending_work_.restage(done, *end);
  return NextStep::next_stage;
}

void Runner::run_pieces(const Watcher& watch) {
  const double before = pending_work_.amount_done();
  const bool only_one = context_.world.any(watch({before, longest_step_}) != StopRequest::none);
  const Pieces cut(pending_work_, measure_.grain, only_one ? 1 : all_workers_);
  const auto unit_size = static_cast<double>(measure_.units.size);
  const double units_in_a_piece = (static_cast<double>(pending_work_.total()) - before) /
                                  static_cast<double>(std::max<std::uint64_t>(cut.count(), 1));
  CheckpointInterval interval{
      .pieces = std::min(cut.count(), only_one ? 1 : UINT64_MAX),
      .workers = workers(),
      .bundle = std::max<std::uint64_t>(
          std::min(measure_.grain.most / cut.size(), cut.count() / all_workers_), 1),
      .interruptible = interruptible_};
  interval.watch = [&](std::uint64_t finished) {
    return watch({before + static_cast<double>(finished) * units_in_a_piece, longest_step_});
  };
  interval.work = [&](unsigned worker, IndexRange pieces) {
    const Stopwatch step;
    std::vector<IndexRange> items;
    std::uint64_t positions = 0;
    for (std::uint64_t piece = pieces.first; piece < pieces.end; ++piece) {
      const IndexRange own = cut.positions_of(piece);
      positions += own.size();
      if (const IndexRange some = pending_work_.items_in(own); !some.empty()) items.push_back(some);
    }
    if (!items.empty()) workers_[worker](items);
    note_step(step.seconds(), static_cast<double>(positions) / unit_size);
  };
  std::mutex commit_mutex;
  if (commits_sums_) {
    interval.commit = [&](unsigned worker) {
      const std::scoped_lock lock(commit_mutex);
      measure_.sums.absorb(own_sums_[worker]);
    };
    // Commits add some gigabytes a second, one worker at a time. Keep them within 2 % of the run.
    interval.commit_every = std::max(
        0.2, 2e-8 * static_cast<double>(measure_.sums.bytes()) * std::max(1.0, workers() / 16.0));
  }

  IntervalEnd end = run_interval(interval, context_.world, held_, pool_);
  for (const unsigned worker : end.cancelled_workers) {
    if (commits_sums_) own_sums_[worker] = Sums();
  }
  end.undone.push_back({interval.pieces, cut.count()});
  pending_work_.leave(cut.positions_of(end.undone));
}

void Runner::run_rounds(const Watcher& watch) {
  std::uint64_t done = pending_work_.done();
  StopMonitor monitor([&] { return watch({static_cast<double>(done), longest_step_}); });
  monitor_ = &monitor;
  for (bool paused = false; done < pending_work_.total() && !paused;) {
    const Stopwatch step;
    const std::uint64_t before = std::exchange(done, round_(done));
    note_step(step.seconds(), static_cast<double>(done - before));
    monitor.poll(true);
    paused = context_.world.any(monitor.stop_request() != StopRequest::none);
  }
  monitor_ = nullptr;
  context_.world.together([&] { monitor.pass_on_error(); });
  pending_work_.skip(done);
}

bool Runner::attempt(unsigned workers, const ThreadPool::Job& job) {
  const Communicator& world = context_.world;
  bool finished = false;
  monitor_->guard([&] {
    finished = pool_.attempt(workers, held_.team, job,
                             {[&] { monitor_->poll(); },
                              [&] { return monitor_->stop_request() == StopRequest::cancel; }});
  });
  if (world.first_rank_where(!finished) == world.size()) return true;
  monitor_->raise(StopRequest::cancel);
  return false;
}

void Runner::note_step(double seconds, double units) {
  if (!has_worked_) has_worked_ = true;
  // If two threads race here, either value will do.
  if (seconds > longest_step_) longest_step_ = seconds;
  if (on_step) on_step(seconds, units);
}

}  // namespace betwixt
