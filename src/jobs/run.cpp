#include "jobs/run.hpp"

#include "jobs/output.hpp"
#include "jobs/progress_report.hpp"
#include "jobs/saved_plan.hpp"
#include "jobs/signals.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {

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
         std::optional<Handover> handover)
    : problem_(problem),
      record_(record),
      options_(options),
      context_(context),
      world_(context.world),
      checkpoints_(problem.held, context, options.output),
      afresh_(handover || starts_afresh()),
      computation_(definition, parameters, problem.held, context),
      measure_(
          checked(computation_.follow(handover ? computation_.work().fallback() : choose_plan()))),
      runner_(measure_, problem.held, context, options.shard, AbortPolicy::keep_finished_work),
      saver_(checkpoints_, problem, computation_, record, context, plan_was_saved_),
      cores_(world_.sum<double>(runner_.workers())) {
  record.run.set("threads", world_.max(runner_.threads()));
  record.run.set("strategy", measure_.strategy);
  if (afresh_ && !options.dry_run) checkpoints_.discard();
  if (!afresh_) resume();
  if (handover) {
    earlier_.seconds = handover->seconds;
    earlier_.core_seconds = handover->core_seconds;
    // It is all that is left of the first start.
    world_.on_root([&] { saver_.save_plan(); });
  }
  left_at_start_ = runner_.pending_work().positions();
  tell_of_idle_ranks();
  if (!runner_.can_cancel() && !measure_.grain.brief)
    context.notes.note(
        "the memory may not hold another copy of the sums, so a stop will wait for the units in "
        "hand");
}

/// A job that was requeued has the same command line, and must not discard what it has done since.
bool Run::starts_afresh() const {
  return options_.force && (!world_.any(job_was_requeued()) ||
                            checkpoints_.owner(record_, options_.shard) == Owner::other_run);
}

Plan Run::choose_plan() {
  const HeldGraph& held = problem_.held;
  const Work& work = computation_.work();
  const std::string checkpoint = afresh_ ? "" : checkpoints_.newest(record_, options_.shard);
  // A checkpoint has the plan beside it, where a part other than the first only names it.
  bool asked_for_other = false;
  world_.on_root([&] {
    asked_for_other =
        !options_.plan.empty() && (checkpoint.empty() || !is_hdf5(checkpoints_.plan_path()) ||
                                   scheme_in(checkpoint) != scheme_in(options_.plan));
  });
  if (world_.any(asked_for_other))
    return plan_behind(options_.plan, options_.plan, held, work, context_).plan;
  const std::string stored = checkpoints_.plan_path();
  if (!checkpoint.empty()) {
    const SavedPlan saved = plan_behind(checkpoint, stored, held, work, context_);
    plan_was_saved_ = saved.stored;
    return saved.plan;
  }
  // A run that was killed before its first checkpoint may have left its preparation.
  Plan plan;
  plan_was_saved_ =
      !afresh_ && checkpoints_.is_of(stored, record_) &&
      fault_of([&] { plan = plan_behind(stored, stored, held, work, context_).plan; }).empty();
  return plan_was_saved_ ? plan : make_plan(held, work, context_);
}

Measure& Run::checked(Measure& measure) const {
  if (options_.sharded) check_can_be_sharded(measure);
  return measure;
}

void Run::resume() {
  const auto standing = checkpoints_.resume(record_, options_.shard, computation_.plan(),
                                            measure_.sums, options_.dry_run);
  if (!standing) return;
  earlier_ = *standing;
  saved_ = true;
  if (measure_.stages.first != 0) runner_.pending_work().restage(0, earlier_.total);
  earlier_.left.empty() ? runner_.pending_work().skip(earlier_.done)
                        : runner_.pending_work().leave(earlier_.left);
  context_.notes.note("resuming from {}: {} already done, in {}", printable(checkpoints_.path()),
                      fraction_done(), show_time(earlier_.seconds));
}

void Run::tell_of_idle_ranks() const {
  const std::uint64_t units = measure_.units.count();
  if (options_.shard.count > std::max<std::uint64_t>(units, 1)) {
    context_.notes.note("the work has only {}, so {} of the {} shards have none",
                        counted(units, "unit"), options_.shard.count - units, options_.shard.count);
  }
  const std::uint64_t pieces = runner_.pieces().count();
  const std::size_t peers = problem_.held.peers.size();
  if (measure_.nests_runs || peers == 1 || pieces == 0 || pieces >= peers) return;
  context_.notes.note("there is work for only {} of {}", pieces,
                      counted(peers, problem_.held.team.size() > 1 ? "team" : "rank"));
}

Prediction Run::predict(const MemoryUse& at_start) {
  if (PendingWork& pending_work = runner_.pending_work(); measure_.stages.first != 0) {
    if (pending_work.total() < measure_.stages.likely)
      pending_work.restage(pending_work.done(), measure_.stages.likely);
    context_.notes.note(
        "this run learns on the way how much it has to do. The prediction is for {}. It may need "
        "fewer, or up to {}; at worst it then turns to exact scores, which take about as long as "
        "all of those",
        counted(measure_.units.items_of(pending_work.total() - 1).end, measure_.item),
        with_commas(measure_.units.items));
  }
  Prediction prediction =
      betwixt::predict(runner_, problem_.held, context_, computing_.seconds(), at_start);
  prediction.strategy = measure_.strategy;
  if (!measure_.why_sooner.empty()) {
    prediction.least_seconds = computing_.seconds();
    context_.notes.note(
        "the prediction takes all the work to cost as much as the first, and may be far too long: "
        "{}",
        measure_.why_sooner);
  }
  return prediction;
}

std::optional<Handover> Run::complete(const Terminal& terminal) {
  catch_termination();
  if (work(terminal) == NextStep::fallback) {
    const Standing now = standing();
    return Handover{now.seconds, now.core_seconds};
  }
  try {
    const Standing now = standing();
    options_.sharded ? saver_.write_part(now, options_.output, options_.force)
                     : write_result(problem_, measure_, record_, options_, context_);
  } catch (const Severed&) {
    throw;
  } catch (const Error& error) {
    if (error.status() != Status::failure) throw;
    if (!try_to_save() && !saved_) fail("{}. No checkpoint could be written either", error.what());
    fail("{}. The work is kept in {}, and {} goes on from there", error.what(),
         printable(checkpoints_.path()), same_command());
  }
  checkpoints_.discard();
  return std::nullopt;
}

NextStep Run::work(const Terminal& terminal) {
  const PendingWork& pending_work = runner_.pending_work();
  const double seconds_before_work = seconds_since_start();
  std::optional<ProgressReport> progress;
  Stopper stopper(options_.walltime, saver_.seconds_for_one());
  Stopwatch leg;
  while (true) {
    if (!progress)
      progress.emplace(terminal, measure_, pending_work.amount_done(), pending_work.total());
    const double seconds_to_save = saver_.seconds_for_one();
    if (stopper.cause(world_) == StopCause::none) {
      runner_.run([&](const RunProgress& so_far) {
        progress->update(so_far.done);
        const StopRequest stop_request =
            stopper.stop_request(runner_.can_cancel() ? 0 : so_far.longest_step, seconds_to_save);
        if (stop_request != StopRequest::none) return stop_request;
        saver_.save_plan_in_time(computing_.seconds());
        return leg.seconds() >= options_.checkpoint_every ? StopRequest::pause : StopRequest::none;
      });
    }
    if (pending_work.empty()) {
      progress.reset();
      if (const NextStep next_step = runner_.review(); next_step != NextStep::next_stage)
        return next_step;
      continue;
    }
    if (const StopCause cause = stopper.cause(world_); cause != StopCause::none)
      stop(stopper, cause, seconds_before_work);
    try_to_save();
    leg = Stopwatch();
  }
}

void Run::stop(const Stopper& stopper, StopCause cause, double seconds_before_work) {
  const bool fruitless =
      stopper.is_for_time(cause, world_) && runner_.pending_work().positions() == left_at_start_;
  const double seconds_of_work = seconds_since_start() - seconds_before_work;
  if (fruitless) ++earlier_.fruitless_runs;
  const std::string when = stopper.in_words(cause);
  if (!try_to_save(cause > StopCause::sigusr1 && options_.by_launcher))
    fail("stopped {}, and the checkpoint could not be written", when);
  if (fruitless && earlier_.fruitless_runs >= 2) {
    fail(
        "stopped {} with nothing finished, as the run before did, so starting it again would get "
        "nowhere. Reading and preparing took {}, and the work had {}. Give it more time; "
        "{} has {} done",
        when, show_time(seconds_before_work), show_time(seconds_of_work),
        printable(checkpoints_.path()), fraction_done());
  }
  throw Error(Status::stopped,
              fmt::format("stopped {} with {} done; {} resumes from {}", when, fraction_done(),
                          same_command(), printable(checkpoints_.path())));
}

bool Run::try_to_save(bool hurry) {
  if (!saver_.save_checkpoint(standing(), hurry)) return false;
  if (options_.force) checkpoints_.set_outputs_aside(options_.exported);
  return saved_ = true;
}

Standing Run::standing() {
  const PendingWork& pending_work = runner_.pending_work();
  const double seconds = computing_.seconds();
  Standing now{options_.shard,
               pending_work.done(),
               pending_work.total(),
               measure_.units.count(),
               computation_.plan().scheme,
               earlier_.seconds + seconds,
               earlier_.core_seconds + seconds * cores_,
               pending_work.positions(),
               pending_work.amount_done(),
               pending_work.positions() == left_at_start_ ? earlier_.fruitless_runs : 0};
  record_.run.set("busy_ranks", world_.sum<std::uint64_t>(runner_.has_worked() ? 1 : 0));
  record_.run.set("seconds_compute", now.seconds);
  record_.run.set("core_seconds", now.core_seconds);
  record_.run.set("seconds_checkpoint", saver_.seconds_spent());
  record_.run.set("peak_bytes", world_.max(memory_use().peak));
  return now;
}

std::string Run::fraction_done() const {
  const PendingWork& pending_work = runner_.pending_work();
  return fmt::format("{:.1f}% ({} of {})",
                     100 * pending_work.amount_done() /
                         static_cast<double>(std::max<std::uint64_t>(pending_work.total(), 1)),
                     with_commas(pending_work.done()), counted(pending_work.total(), "unit"));
}

/// With --force again, it would discard the checkpoint.
std::string Run::same_command() const {
  return options_.force ? "the command without --force" : "the same command";
}

}  // namespace betwixt
