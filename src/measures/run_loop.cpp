#include "measures/run_loop.hpp"

#include "engine/preparing.hpp"

namespace betwixt {

Measure& Computation::follow(Plan plan) {
  assert(!measure_);
  plan_ = std::move(plan);
  context_.world.broadcast(plan_.scheme);
  context_.replicate(plan_);
  const PreparingThreads threads(context_, held_);
  measure_ = definition_.measure(parameters_, {held_, work_, plan_, context_});
  measure_->units = plan_.units;
  if (!context_.forced_method.empty() && !work_.query && !measure_->nests_runs)
    refuse(
        "`force_method` chooses a method for sweeps of shortest paths, which this run does not "
        "use");
  return *measure_;
}

void RunLoop::start(bool fallback) {
  if (fallback) {
    const double seconds = std::exchange(computing_, Stopwatch()).seconds();
    earlier_seconds_ += seconds;
    earlier_core_seconds_ += seconds * cores_;
  }
  runner_.reset();
  const Work& work = computation_.emplace(definition_, parameters_, held_, context_).work();
  computation_->follow(fallback ? work.fallback() : first_plan(work));
  make_runner(fallback);
  seconds_prepare_ += computing_.seconds();
}

void RunLoop::add_runner(Shard shard, AbortPolicy abort_policy) {
  const Runner& runner = runner_.emplace(measure(), held_, context_, shard, abort_policy);
  threads_ = context_.world.max(runner.budget().threads);
  cores_ = context_.world.sum<double>(runner.workers());
}

void RunLoop::finish() {
  for (NextStep next_step = NextStep::next_stage; next_step != NextStep::scores;) {
    if (next_step == NextStep::fallback) {
      before_fallback();
      start(true);
    }
    run_stage();
    next_step = runner_->review();
  }
}

void RunLoop::describe_run(Attributes& run) const {
  const double seconds = computing_.seconds();
  run.set("threads", threads_);
  run.set("strategy", measure().strategy);
  run.set("seconds_compute", earlier_seconds_ + seconds);
  run.set("seconds_prepare", seconds_prepare_);
  run.set("core_seconds", earlier_core_seconds_ + seconds * cores_);
}

}  // namespace betwixt
