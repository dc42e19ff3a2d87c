#include "engine/runner.hpp"

#include <cassert>
#include <mutex>

#include "engine/checkpoint_interval.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace betwixt {

Runner::Runner(Measure& measure, const HeldGraph& held, const Context& context, Shard shard,
               AbortPolicy abort_policy)
    : measure_(measure),
      held_(held),
      context_(context),
      pending_work_(measure.units, shard),
      budget_(measure, build_tables(), pending_work_, held, context, abort_policy, pool_),
      all_workers_(held.peers.sum<std::uint64_t>(budget_.workers)),
      // Every rank does a part of a nested run, in any layout.
      shares_(measure.nests_runs ? RoundShares(context.world, {})
                                 : RoundShares(held.peers, held.team)),
      speeds_(shares_.peers().size()) {
  assert(!in_rounds() || shard.count == 1);
  if (measure.stages.first != 0) pending_work_.restage(0, measure.stages.first);

  context.world.together([&] {
    for (unsigned worker = 0; worker < workers(); ++worker) {
      Sums& sums =
          worker == 0 && !budget_.commits_sums
              ? measure.sums
              : own_sums_.emplace_back(budget_.shares_sums ? measure.sums.blank_and_shared()
                                                           : measure.sums.blank());
      worker_states_.push_back({&sums, pool_.communicator_for(held.team, worker),
                                budget_.bytes_for_each, budget_.shares_sums && workers() > 1});
      if (!in_rounds()) workers_.push_back(measure.worker(worker_states_.back()));
    }
    if (!in_rounds()) return;
    round_ =
        measure.rounds({worker_states_, pool_, shares_, std::bind_front(&Runner::attempt, this),
                        [this] {
                          monitor_->poll();
                          return monitor_->stop_request() == StopRequest::cancel;
                        },
                        std::bind_front(&Runner::settle_rounds, this)});
  });
}

MemoryNeeds Runner::build_tables() {
  MemoryNeeds needs = measure_.build_tables();
  use_without_workers_ = context_.memory.use();
  return needs;
}

void Runner::run(const Watcher& watch) {
  const FailureDetector* const failures = context_.world.failure_detector();
  const Watcher watch_all = [&](const RunProgress& so_far) {
    return failures != nullptr && failures->has_found_silence() ? StopRequest::cancel
                                                                : watch(so_far);
  };
  in_rounds() ? run_rounds(watch_all) : run_pieces(watch_all);
  reduce_sums();
  measure_.update_strategy();
}

/// The other peers keep their sums until the first has the totals, in case that a rank falls
/// silent.
void Runner::reduce_sums() {
  const bool takes_totals = !in_rounds() && held_.peers.root();
  if (takes_totals) sums_in_flux_ = true;
  measure_.sums.reduce(context_.world, held_.peers);
  if (takes_totals) {
    in_sums_ = pending_work_.finished_positions();
    sums_in_flux_ = false;
  }
  context_.world.together([] {});
  if (held_.peers.root()) return;
  measure_.sums.clear_added();
  if (!in_rounds()) in_sums_.clear();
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

/// Collective. The work is cut to suit these, since the slow ones' last pieces are recalled.
std::uint64_t Runner::workers_of_usual_speed() const {
  const std::size_t peers = held_.peers.size();
  std::uint64_t usual = 0;
  for (std::size_t peer = 0; peer < peers; ++peer) usual += speeds_.is_slow(peer) ? 0 : 1;
  context_.world.broadcast(usual);
  return all_workers_ * usual / peers;
}

/// After a recall.
void Runner::replace_cancelled_workers() {
  context_.world.together([&] {
    for (unsigned worker = 0; worker < workers(); ++worker) {
      if (workers_[worker]) continue;
      own_sums_[worker] = measure_.sums.blank();
      workers_[worker] = measure_.worker(worker_states_[worker]);
    }
  });
}

void Runner::tell_of_slow_hosts() {
  if (!context_.world.root() || since_look_at_speeds_.seconds() < 0.5) return;
  since_look_at_speeds_ = Stopwatch();
  for (std::size_t peer = 0; peer < shares_.peers().size(); ++peer) {
    if (!speeds_.is_slow(peer) || speeds_.seconds_observed(peer) < 3) continue;
    const std::string& host = shares_.peers().host_of(peer);
    if (!slow_hosts_.insert(host).second) continue;
    context_.notes.note("{} host {} works at {:.0f}% of the usual speed, and gets less work",
                        shares_.has_teams() ? "the team whose first rank is on" : "a rank on",
                        printable(host), 100 * speeds_.relative(peer));
  }
}

void Runner::run_pieces(const Watcher& watch) {
  if (held_.peers.root()) in_sums_ = pending_work_.finished_positions();
  replace_cancelled_workers();
  const double before = pending_work_.amount_done();
  const bool only_one = context_.world.any(watch({before, longest_step_}) != StopRequest::none);
  const Pieces cut(pending_work_, measure_.grain, only_one ? 1 : workers_of_usual_speed());
  const auto unit_size = static_cast<double>(measure_.units.size);
  const double units_in_a_piece = (static_cast<double>(pending_work_.total()) - before) /
                                  static_cast<double>(std::max<std::uint64_t>(cut.count(), 1));
  CheckpointInterval interval{
      .pieces = std::min(cut.count(), only_one ? 1 : UINT64_MAX),
      .workers = workers(),
      .bundle = std::max<std::uint64_t>(
          std::min(measure_.grain.most / cut.size(), cut.count() / all_workers_), 1),
      .interruptible = budget_.interruptible};
  interval.watch = [&](std::uint64_t finished) {
    tell_of_slow_hosts();
    return watch({before + static_cast<double>(finished) * units_in_a_piece, longest_step_});
  };
  interval.work = [&](unsigned worker, IndexRange pieces) {
    const Stopwatch step;
    if (!sums_in_flux_) sums_in_flux_ = true;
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
  if (budget_.commits_sums) {
    interval.commit = [&](unsigned worker) {
      const std::scoped_lock lock(commit_mutex);
      measure_.sums.absorb(own_sums_[worker]);
    };
    // Commits add some gigabytes a second, one worker at a time. Keep them within 2 % of the run.
    interval.commit_every = std::max(
        0.2, 2e-8 * static_cast<double>(measure_.sums.bytes()) * std::max(1.0, workers() / 16.0));
  }
  interval.settle = [&](std::span<const unsigned> cancelled, std::span<const IndexRange> finished) {
    if (!budget_.commits_sums && !cancelled.empty()) return;
    for (const unsigned worker : cancelled) {
      workers_[worker] = nullptr;
      own_sums_[worker] = Sums();
    }
    measure_.sums.absorb(own_sums_, pool_);
    std::ranges::copy(cut.positions_of(finished), std::back_inserter(in_sums_));
    sums_in_flux_ = false;
  };

  std::vector<IndexRange> undone = run_interval(interval, context_.world, held_, pool_, speeds_);
  undone.push_back({interval.pieces, cut.count()});
  pending_work_.leave(cut.positions_of(undone));
}

void Runner::settle_rounds(std::uint64_t unit) {
  in_sums_.assign(unit == 0 ? 0 : 1, {0, unit * measure_.units.size});
}

void Runner::run_rounds(const Watcher& watch) {
  std::uint64_t done = pending_work_.done();
  StopMonitor monitor([&] { return watch({static_cast<double>(done), longest_step_}); });
  monitor_ = &monitor;
  bool has_added_sums = false;
  measure_.sums.each([&](const auto& sum) { has_added_sums |= sum.shape.copies == Copies::added; });
  // A nested run then takes seconds, and with equal shares the first would wait for a slow rank.
  const bool has_long_rounds =
      measure_.nests_runs &&
      static_cast<double>(held_.nodes()) * static_cast<double>(held_.edges()) > 2e9;
  if (has_long_rounds && !has_worked_ && shares_.peers().size() > 1)
    shares_.set_by_trial(context_.world);
  Stopwatch since_update;
  for (bool paused = false; done < pending_work_.total() && !paused;) {
    const Stopwatch step;
    const std::uint64_t before = std::exchange(done, round_(done));
    if (!has_added_sums) settle_rounds(done);
    note_step(step.seconds(), static_cast<double>(done - before));
    monitor.poll(true);
    // One reduction settles both questions. A pause outranks the other.
    const bool is_due = shares_.peers().size() > 1 && since_update.seconds() >= 0.5;
    const std::uint64_t next = context_.world.max(monitor.stop_request() != StopRequest::none ? 2
                                                  : is_due                                    ? 1
                                                                                              : 0);
    paused = next == 2;
    if (next != 1) continue;
    shares_.update(context_.world, speeds_);
    tell_of_slow_hosts();
    since_update = Stopwatch();
  }
  monitor_ = nullptr;
  context_.world.together([&] {
    monitor.pass_on_error();
    measure_.sums.absorb(own_sums_, pool_);
  });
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
  if (finished) shares_.finish();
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
