#include "jobs/run.hpp"

#include "engine/forecast.hpp"
#include "jobs/output.hpp"
#include "jobs/saved_plan.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Once every worker has worked, and so touched all that it takes.
MemoryPrediction predict_memory(const Runner& runner, const HeldGraph& held, const Context& context,
                                const MemoryUse& at_start) {
  const Communicator& world = context.world;
  const MemoryNeeds& needs = runner.budget().needs;
  const MemoryUse before = runner.use_without_workers();
  const MemoryUse after = memory_use();
  const std::uint64_t scores = held.peers.root() ? needs.scores : 0;
  const Context::Replicas& replicas = context.replicas;

  MemoryPrediction memory{.ranks_on_host = world.on_this_host().size(),
                          .host_limit = context.memory.host_limit};
  const bool several = memory.ranks_on_host > 1;
  const std::uint64_t on_host = context.on_host(scores);
  memory.host = world.max(std::max(after.peak, several ? on_host : after.now + scores));
  memory.shared = several ? replicas.shared_bytes : replicas.bytes;
  memory.root = context.memory.reserve - reserve_for_a_rank;
  if (!held.partitioned)
    memory.root +=
        left_of(std::max(before.peak, before.now + scores), replicas.bytes + at_start.now);

  // A process that is alone has not started MPI, as a rank would.
  const std::uint64_t rank =
      reserve_for_a_rank + (world.size() == 1 ? 6 * mebibyte : 0) +
      (held.partitioned ? before.own + scores : at_start.own + replicas.bytes - memory.shared);
  const std::uint64_t worked =
      left_of(after.own, before.own + runner.budget().common_bytes()) / runner.workers();
  memory.worker = world.max(rank + runner.budget().common_bytes() + std::max(worked, needs.least));
  memory.least_worker = world.max(rank + needs.once + needs.least);
  return memory;
}

std::string fraction_done(const PendingWork& pending_work) {
  return fmt::format("{:.1f}% ({} of {})",
                     100 * pending_work.amount_done() /
                         static_cast<double>(std::max<std::uint64_t>(pending_work.total(), 1)),
                     with_commas(pending_work.done()), counted(pending_work.total(), "unit"));
}

}  // namespace

void check_can_be_sharded(const Measure& measure) {
  if (!measure.why_no_shards.empty())
    refuse("this run cannot be sharded: {}", measure.why_no_shards);
  if (measure.why_rounds.empty()) return;
  refuse(
      "this method works in rounds and cannot be sharded: {}. Give it more ranks or threads "
      "instead",
      measure.why_rounds);
}

Run::Run(const Definition& definition, const Parameters& parameters, Problem& problem,
         Record& record, const RunOptions& options, const Context& context,
         const Terminal& terminal)
    : RunLoop(definition, parameters, problem.held, context),
      problem_(problem),
      record_(record),
      options_(options),
      terminal_(terminal),
      world_(context.world),
      checkpoints_(problem.held, context, options.output),
      afresh_(starts_afresh()) {
  start();
}

Run::~Run() {
  set_recovery(false);
}

void Run::make_runner(bool fallback) {
  if (options_.sharded) check_can_be_sharded(measure());
  add_runner(options_.shard, AbortPolicy::keep_finished_work);
  describe_run(record_.run);
  writer_.emplace(checkpoints_, problem_, *computation_, record_, context_,
                  plan_was_saved_ && !fallback);
  stop_policy_.reset();
  saved_ = false;
  stalled_runs_ = 0;
  if (!afresh_ && !fallback) {
    resume();
  } else if (!options_.dry_run) {
    checkpoints_.discard();
  }
  // It is all that is left of the first start.
  if (fallback) world_.on_root([&] { writer_->save_plan(); });
  left_at_start_ = runner_->pending_work().positions();
  tell_of_idle_ranks();
  if (!runner_->budget().interruptible && !measure().grain.brief)
    context_.notes.note(
        "the memory may not hold another copy of the sums, so a stop will wait for the units in "
        "hand");
}

/// A job that was requeued has the same command line, and must not discard what it has done since.
bool Run::starts_afresh() const {
  return options_.force && (!world_.any(job_was_requeued()) ||
                            checkpoints_.owner(record_, options_.shard) == Owner::other_run);
}

Plan Run::first_plan(const Work& work) {
  const std::string checkpoint = afresh_ ? "" : checkpoints_.newest(record_, options_.shard);
  // A checkpoint has the plan beside it, where a part other than the first only names it.
  bool asked_for_other = false;
  world_.on_root([&] {
    asked_for_other =
        !options_.plan.empty() && (checkpoint.empty() || !is_hdf5(checkpoints_.plan_path()) ||
                                   scheme_in(checkpoint) != scheme_in(options_.plan));
  });
  if (world_.any(asked_for_other))
    return plan_behind(options_.plan, options_.plan, held_, work, context_).plan;
  const std::string stored = checkpoints_.plan_path();
  if (!checkpoint.empty()) {
    const SavedPlan saved = plan_behind(checkpoint, stored, held_, work, context_);
    plan_was_saved_ = saved.stored;
    return saved.plan;
  }
  // A run that was killed before its first checkpoint may have left its preparation.
  Plan plan;
  plan_was_saved_ =
      !afresh_ && checkpoints_.is_of(stored, record_) &&
      fault_of([&] { plan = plan_behind(stored, stored, held_, work, context_).plan; }).empty();
  return plan_was_saved_ ? plan : make_plan(held_, work, context_);
}

void Run::resume() {
  const auto run_state = checkpoints_.resume(record_, options_.shard, computation_->plan(),
                                             measure().sums, options_.dry_run);
  if (!run_state) return;
  earlier_seconds_ = run_state->seconds;
  seconds_prepare_ = run_state->seconds_prepare;
  earlier_core_seconds_ = run_state->core_seconds;
  stalled_runs_ = run_state->stalled_runs;
  saved_ = true;
  run_state->restore(runner_->pending_work());
  context_.notes.note("resuming from {}: {} already done, in {}", printable(checkpoints_.path()),
                      fraction_done(runner_->pending_work()), show_time(run_state->seconds));
}

void Run::tell_of_idle_ranks() const {
  const std::uint64_t units = measure().units.count();
  if (options_.shard.count > std::max<std::uint64_t>(units, 1)) {
    context_.notes.note("the work has only {}, so {} of the {} shards have none",
                        counted(units, "unit"), options_.shard.count - units, options_.shard.count);
  }
  const std::uint64_t pieces = runner_->pieces().count();
  const std::size_t peers = held_.peers.size();
  if (measure().nests_runs || peers == 1 || pieces == 0 || pieces >= peers) return;
  context_.notes.note("there is work for only {} of {}", pieces,
                      counted(peers, held_.team.size() > 1 ? "team" : "rank"));
}

Prediction Run::predict(const MemoryUse& at_start) {
  if (PendingWork& pending_work = runner_->pending_work(); measure().stages.first != 0) {
    if (pending_work.total() < measure().stages.likely)
      pending_work.restage(pending_work.done(), measure().stages.likely);
    context_.notes.note(
        "this run learns on the way how much it has to do. The prediction is for {}. It may need "
        "fewer, or up to {}; at worst it then turns to exact scores, which take about as long as "
        "all of those",
        counted(measure().units.items_of(pending_work.total() - 1).end, measure().item),
        with_commas(measure().units.items));
  }
  const double seconds = computing_.seconds();
  const std::uint64_t units = runner_->pending_work().total() - runner_->pending_work().done();
  Prediction prediction{.units = units,
                        .pieces = runner_->in_rounds() ? units : runner_->pieces().count(),
                        .ranks = world_.size(),
                        .threads = world_.max(runner_->budget().threads)};
  const Forecast rest = forecast(*runner_, world_);
  prediction.strategy = measure().strategy;
  prediction.ranking = measure().ranking;
  prediction.seconds = seconds + rest.seconds;
  // The same work can take twice as long while others use the machine's caches and memory.
  const double factor = 2 * (1 + 2 * rest.standard_error / prediction.seconds);
  prediction.least_seconds =
      rest.least_seconds ? seconds + *rest.least_seconds : prediction.seconds / factor;
  prediction.most_seconds = prediction.seconds * factor;
  prediction.core_seconds = prediction.seconds * world_.sum<double>(runner_->workers());
  prediction.memory = predict_memory(*runner_, held_, context_, at_start);
  if (!measure().why_sooner.empty()) context_.notes.note("{}", measure().why_sooner);
  return prediction;
}

void Run::complete() {
  finish();
  try {
    const RunState now = run_state();
    options_.sharded ? writer_->write_part(now, options_.output, options_.force)
                     : write_result(problem_, measure(), record_, options_, context_);
  } catch (const RankLocalError&) {
    throw;
  } catch (const Error& error) {
    if (error.status() != Status::failure) throw;
    if (!try_to_save() && !saved_) fail("{}. No checkpoint could be written either", error.what());
    fail("{}. The work is kept in {}, and {} goes on from there", error.what(),
         printable(checkpoints_.path()), same_command());
  }
  set_recovery(false);
  checkpoints_.discard();
}

void Run::run_stage() {
  if (!stop_policy_) {
    stop_policy_.emplace(options_.walltime, writer_->seconds_for_one());
    seconds_before_work_ = seconds_since_start();
    since_checkpoint_ = Stopwatch();
    catch_termination();
    set_recovery(true);
  }
  const PendingWork& pending_work = runner_->pending_work();
  ProgressReport progress(terminal_, measure(), pending_work.amount_done(), pending_work.total());
  while (true) {
    const double seconds_to_save = writer_->seconds_for_one();
    stop_policy_->limit_silence(world_, options_, seconds_to_save);
    if (stop_policy_->cause(world_) == StopCause::none) {
      runner_->run([&](const RunProgress& so_far) {
        progress.update(so_far.done);
        const StopRequest stop_request = stop_policy_->stop_request(
            runner_->budget().interruptible ? 0 : so_far.longest_step, seconds_to_save);
        if (stop_request != StopRequest::none) return stop_request;
        writer_->save_plan_in_time(computing_.seconds());
        return is_checkpoint_due() ? StopRequest::pause : StopRequest::none;
      });
    }
    if (pending_work.empty()) return;
    if (const StopCause cause = stop_policy_->cause(world_); cause != StopCause::none) stop(cause);
    try_to_save();
    since_checkpoint_ = Stopwatch();
  }
}

/// The root decides. A pause cannot end while a rank is silent, so the others work on instead. That
/// has a limit, since ranks that are late by turns could otherwise prevent every checkpoint.
bool Run::is_checkpoint_due() const {
  const double overdue = since_checkpoint_.seconds() - options_.checkpoint_every;
  if (!world_.root() || overdue < 0) return false;
  const FailureDetector* const failures = world_.failure_detector();
  return failures == nullptr || !failures->suspects_silence() || overdue > default_rank_timeout;
}

void Run::stop(StopCause cause) {
  const bool stalled = stop_policy_->is_for_time(cause, world_) &&
                       runner_->pending_work().positions() == left_at_start_;
  const double seconds_of_work = seconds_since_start() - seconds_before_work_;
  if (stalled) ++stalled_runs_;
  const std::string when = stop_policy_->in_words(cause);
  if (!try_to_save(cause > StopCause::sigusr1 && options_.by_launcher))
    fail("stopped {}, and the checkpoint could not be written", when);
  if (stalled && stalled_runs_ >= 2) {
    fail(
        "stopped {} with nothing finished, as the run before did, so starting it again would get "
        "nowhere. Reading and preparing took {}, and the work had {}. Give it more time; "
        "{} has {} done",
        when, show_time(seconds_before_work_), show_time(seconds_of_work),
        printable(checkpoints_.path()), fraction_done(runner_->pending_work()));
  }
  throw Error(Status::stopped, fmt::format("stopped {} with {} done; {} resumes from {}", when,
                                           fraction_done(runner_->pending_work()), same_command(),
                                           printable(checkpoints_.path())));
}

void Run::before_fallback() {
  // As in the first preparation, there is now no work to save.
  set_recovery(false);
  if (world_.any(signal_received() > StopCause::sigusr1)) stop(stop_policy_->cause(world_));
  catch_early_signals();
}

void Run::set_recovery(bool on) {
  if (FailureDetector* const failures = world_.failure_detector())
    failures->set_recovery(on ? std::bind_front(&Run::recover, this)
                              : std::function<std::string()>());
}

std::string Run::recover() {
  Recovery recovery(*runner_, measure().sums, held_, world_);
  if (!world_.root()) {
    recovery.contribute();
    return "";
  }
  const HeldGraph no_team;
  const Context by_itself{.notes = context_.notes};
  const Checkpoints alone(no_team, by_itself, options_.output);
  const std::string last = alone.newest(record_, options_.shard);
  const std::optional<PendingWork> left = recovery.gather(last);
  if (!left && last.empty()) return "No work could be saved";
  if (!left) {
    return fmt::format("Nothing more could be saved; {} resumes from {}", same_command(),
                       printable(checkpoints_.path()));
  }
  describe_run(record_.run);
  writer_->save_recovered(alone, state_of(*left), recovery, signal_received() > StopCause::sigusr1);
  if (options_.force) alone.set_outputs_aside(options_.exported);
  return fmt::format("The work of the others is saved, with {} done; {} resumes from {}",
                     fraction_done(*left), same_command(), printable(checkpoints_.path()));
}

bool Run::try_to_save(bool hurry) {
  if (!writer_->save_checkpoint(run_state(), hurry)) return false;
  if (options_.force) checkpoints_.set_outputs_aside(options_.exported);
  return saved_ = true;
}

RunState Run::run_state() {
  Attributes& run = record_.run;
  describe_run(run);
  run.set("busy_ranks", world_.sum<std::uint64_t>(runner_->has_worked() ? 1 : 0));
  run.set("seconds_checkpoint", writer_->seconds_spent());
  run.set("peak_bytes", world_.max(memory_use().peak));
  return state_of(runner_->pending_work());
}

RunState Run::state_of(const PendingWork& pending_work) const {
  const Attributes& run = record_.run;
  return {options_.shard,
          pending_work.done(),
          pending_work.total(),
          measure().units.count(),
          computation_->plan().scheme,
          run.real("seconds_compute"),
          run.real("core_seconds"),
          pending_work.positions(),
          pending_work.amount_done(),
          pending_work.positions() == left_at_start_ ? stalled_runs_ : 0,
          seconds_prepare_};
}

/// With --force again, it would discard the checkpoint.
std::string Run::same_command() const {
  return options_.force ? "the command without --force" : "the same command";
}

}  // namespace betwixt
