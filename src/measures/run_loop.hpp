// Takes a run from options to reduced sums: plan, stages, and perhaps a restart on a fallback plan.
#pragma once

#include "engine/runner.hpp"
#include "measures/definition.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {

/// One measure on one graph, by one plan. All methods but the accessors are collective.
class Computation {
 public:
  /// The parameters must be resolved. The graph and the context must outlive this object.
  Computation(const Definition& definition, Parameters parameters, HeldGraph& held,
              const Context& context)
      : definition_(definition),
        parameters_(std::move(parameters)),
        held_(held),
        context_(context),
        work_(definition.work(parameters_, held, context)) {}
  Computation(const Computation&) = delete;
  Computation& operator=(const Computation&) = delete;

  [[nodiscard]] const Definition& definition() const { return definition_; }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Work& work() const { return work_; }

  /// Sends the root's plan, new or stored, to all ranks, and makes the measure. Call it once.
  Measure& follow(Plan plan);
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] Measure& measure() const { return *measure_; }

 private:
  const Definition& definition_;
  Parameters parameters_;
  HeldGraph& held_;
  const Context& context_;
  Work work_;
  Plan plan_;
  std::unique_ptr<Measure> measure_;
};

/// The loop of every run. A run in memory and a run on files differ only in the virtual methods.
/// All methods are collective.
class RunLoop {
 public:
  RunLoop(const RunLoop&) = delete;
  RunLoop& operator=(const RunLoop&) = delete;
  virtual ~RunLoop() = default;

 protected:
  /// The parameters must be resolved. All the arguments must outlive this object.
  RunLoop(const Definition& definition, const Parameters& parameters, HeldGraph& held,
          const Context& context)
      : held_(held), context_(context), definition_(definition), parameters_(parameters) {}

  /// Makes the measure and its runner, on the first plan or on the `fallback`.
  void start(bool fallback = false);
  void add_runner(Shard shard, AbortPolicy abort_policy);
  /// Works through all the stages, and starts again if the measure asks for its fallback.
  void finish();
  /// Records the current thread count, strategy and times in `run`.
  void describe_run(Attributes& run) const;
  [[nodiscard]] Measure& measure() const { return computation_->measure(); }

  virtual Plan first_plan(const Work& work) { return make_plan(held_, work, context_); }
  /// Called once the measure exists. It must call add_runner().
  virtual void make_runner(bool fallback) = 0;
  /// Does all the pending work, or throws.
  virtual void run_stage() = 0;
  /// Called before the runner is given up for a second start.
  virtual void before_fallback() {}

  HeldGraph& held_;
  const Context& context_;
  std::optional<Computation> computation_;
  std::optional<Runner> runner_;
  Stopwatch computing_;  ///< since the last start
  /// Time spent before the last start, including runs before a checkpoint.
  double earlier_seconds_ = 0;
  double earlier_core_seconds_ = 0;
  double seconds_prepare_ = 0;  ///< from each start to its first unit, over all starts

 private:
  const Definition& definition_;
  const Parameters& parameters_;
  std::uint64_t threads_ = 1;  ///< on the rank that has the most
  double cores_ = 0;           ///< the number of workers on all ranks
};

}  // namespace betwixt
