#include "jobs/run.hpp"

#include "jobs/output.hpp"
#include "jobs/plan_file.hpp"
#include "jobs/progress_report.hpp"
#include "jobs/saved_plan.hpp"
#include "jobs/shared_output.hpp"
#include "jobs/signals.hpp"
#include "support/host.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Wall time counts from the start of the process, over all the tasks of a study.
const Stopwatch since_start;

}  // namespace

Run::Run(const Definition& definition, const Parameters& parameters, Problem& problem,
         Record& record, const RunOptions& options, const Context& context)
    : problem_(problem),
      record_(record),
      options_(options),
      context_(context),
      world_(context.world),
      checkpoints_(problem.held, context, options.output),
      computation_(definition, parameters, problem.held, context),
      measure_(checked(computation_.follow(choose_plan()))),
      runner_(measure_, problem.held, context, options.shard),
      cores_(world_.sum<double>(runner_.workers())) {
  record.run.set("threads", world_.max(runner_.threads()));
  record.run.set("strategy", measure_.strategy);
  if (options.force && !options.dry_run) checkpoints_.discard();
  if (!options.force) resume();
}

Plan Run::choose_plan() {
  const HeldGraph& held = problem_.held;
  const Work& work = computation_.work();
  const std::string checkpoint = options_.force ? "" : checkpoints_.newest(record_, options_.shard);
  // A checkpoint has the plan beside it, where a part other than the first only names it.
  bool asked_for_other = false;
  world_.on_root([&] {
    asked_for_other = !options_.plan.empty() &&
                      (checkpoint.empty() || scheme_in(checkpoint) != scheme_in(options_.plan));
  });
  if (world_.any(asked_for_other))
    return plan_behind(options_.plan, options_.plan, held, work, context_).plan;
  if (checkpoint.empty()) return make_plan(held, work, context_);
  const SavedPlan saved = plan_behind(checkpoint, checkpoints_.plan_path(), held, work, context_);
  plan_saved_ = saved.stored;
  return saved.plan;
}

Measure& Run::checked(Measure& measure) const {
  if (options_.sharded && !measure.why_rounds.empty()) {
    refuse(
        "this method works in rounds and cannot be sharded: {}. Give it more ranks or threads "
        "instead",
        measure.why_rounds);
  }
  return measure;
}

void Run::resume() {
  const auto standing = checkpoints_.resume(record_, options_.shard, computation_.plan(),
                                            measure_.sums, options_.dry_run);
  if (!standing) return;
  earlier_ = *standing;
  saved_ = true;
  runner_.skip(earlier_.done);
  context_.notes.note("resuming from {}: {} already done, in {}", printable(checkpoints_.path()),
                      fraction_done(), show_time(earlier_.seconds));
}

Prediction Run::predict() {
  Prediction prediction{runner_.total() - runner_.done(), measure_.strategy, world_.size(),
                        record_.run.count("threads"), computing_.seconds()};
  const Forecast forecast = runner_.predict();
  prediction.seconds += forecast.seconds;
  // The same work can take twice as long while others use the machine's caches and memory.
  const double factor = 2 * (1 + 2 * forecast.standard_error / prediction.seconds);
  prediction.least_seconds = prediction.seconds / factor;
  prediction.most_seconds = prediction.seconds * factor;
  prediction.core_seconds = prediction.seconds * cores_;
  // Each worker's sums are touched bit by bit, and the scores are as large again.
  prediction.bytes = world_.max(peak_memory() + measure_.sums.bytes() * runner_.workers());
  return prediction;
}

void Run::complete(const Terminal& terminal) {
  catch_termination();
  work(terminal);
  try {
    if (options_.sharded) {
      write_part();
    } else {
      standing();
      write_result(problem_, measure_, record_, options_, context_);
    }
  } catch (const Error& error) {
    if (error.status() != Status::failure) throw;
    if (!try_to_save() && !saved_) fail("{}. No checkpoint could be written either", error.what());
    fail("{}. The work is kept in {}, and {} goes on from there", error.what(),
         printable(checkpoints_.path()), same_command());
  }
  checkpoints_.discard();
}

void Run::work(const Terminal& terminal) {
  ProgressReport progress(terminal, measure_, runner_.done(), runner_.total());
  const auto signalled = [&] { return world_.any(!stop_signal().empty()); };
  while (true) {
    const Stopwatch leg;
    const std::uint64_t sum_bytes = measure_.sums.bytes();
    bool out_of_time = false;
    if (!signalled()) {
      runner_.run([&](const Pace& pace) {
        progress.update(pace.done);
        out_of_time = time_is_up(pace.longest_step, sum_bytes);
        return !stop_signal().empty() || out_of_time || leg.seconds() >= options_.checkpoint_every;
      });
    }
    if (runner_.finished()) return;
    const bool by_signal = signalled();
    const bool stop = by_signal || world_.any(out_of_time);
    const bool saved = try_to_save();
    if (!stop) continue;
    const std::string cause =
        !by_signal ? "before the wall time"
                   : fmt::format("on {}", stop_signal().empty() ? "a signal" : stop_signal());
    if (!saved) fail("stopped {}, and the checkpoint could not be written", cause);
    throw Error(Status::stopped,
                fmt::format("stopped {} with {} done; {} resumes from {}", cause, fraction_done(),
                            same_command(), printable(checkpoints_.path())));
  }
}

/// Leaves time for the units in flight, and for the checkpoint or the result.
bool Run::time_is_up(double longest_step, std::uint64_t sum_bytes) const {
  const double writing = std::max(longest_save_, static_cast<double>(sum_bytes) / 1e8);
  const double margin = std::min(0.1 * options_.walltime, 30.0) + 2 * (longest_step + writing);
  return options_.walltime > 0 && since_start.seconds() + margin >= options_.walltime;
}

bool Run::try_to_save() {
  const Stopwatch watch;
  const Standing now = standing();
  const auto attempt = [&](std::string_view what, const auto& write) {
    try {
      write();
      return true;
    } catch (const Error& error) {
      if (error.status() != Status::failure) throw;
      context_.notes.warn("no {} was written: {}", what, error.what());
      return false;
    }
  };
  const auto fill = [&](Hdf5Writer& file) {
    write_state(file, now);
    if (!measure_.estimable || now.done == 0) return;
    Scores estimate =
        measure_.scores(static_cast<double>(now.done) / static_cast<double>(now.units));
    estimate.node_shells.clear();
    estimate.edge_shells.clear();
    write_scores(file, estimate, problem_.labels, problem_.held.graph, problem_.held.first_node());
  };
  // The plan comes first, so that no kill leaves sums without it.
  plan_saved_ =
      plan_saved_ || attempt("plan", [&] { checkpoints_.save_plan(record_, computation_.plan()); });
  if (!attempt("checkpoint", [&] { checkpoints_.save(fill); })) return false;
  if (options_.force) checkpoints_.set_output_aside();
  longest_save_ = std::max(longest_save_, watch.seconds());
  saving_ += watch.seconds();
  return saved_ = true;
}

Standing Run::standing() {
  const double seconds = computing_.seconds();
  Standing now{options_.shard,
               runner_.done(),
               runner_.total(),
               measure_.units.count(),
               computation_.plan().scheme,
               earlier_.seconds + seconds,
               earlier_.core_seconds + seconds * cores_};
  record_.run.set("seconds_compute", now.seconds);
  record_.run.set("core_seconds", now.core_seconds);
  record_.run.set("seconds_checkpoint", saving_);
  record_.run.set("peak_bytes", world_.max(peak_memory()));
  return now;
}

void Run::write_state(Hdf5Writer& file, const Standing& now) {
  record_.write(file);
  file.attributes("/run", record_.run);
  now.write(file);
  write_sums(file, measure_.sums);
}

/// The first shard's part also holds the graph and the plan, so that `merge` needs only the parts.
void Run::write_part() {
  const HeldGraph& held = problem_.held;
  const Standing now = standing();
  const auto fill = [&](Hdf5Writer& file) {
    write_state(file, now);
    if (options_.shard.index != 0) return;
    file.labels(problem_.labels);
    write_adjacency(file, held.graph, held.first_arc(), held.team.rank() + 1 == held.team.size());
    for (const auto& [name, nodes] : computation_.parameters().node_sets)
      file.whole_column<Node>("/" + name, nodes);
    write_plan(file, computation_.plan());
  };
  write_together(held, world_, options_.output, part_format, fill,
                 [&](PendingFile& pending) { pending.commit(options_.force); });
}

std::string Run::fraction_done() const {
  return fmt::format("{:.1f}% ({} of {})",
                     100 * static_cast<double>(runner_.done()) /
                         static_cast<double>(std::max<std::uint64_t>(runner_.total(), 1)),
                     with_commas(runner_.done()), counted(runner_.total(), "unit"));
}

/// With --force again, it would discard the checkpoint.
std::string Run::same_command() const {
  return options_.force ? "the command without --force" : "the same command";
}

}  // namespace betwixt
