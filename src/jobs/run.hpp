// The work of one job on a loaded graph: plan, resume, run, checkpoint, write.
#pragma once

#include "jobs/checkpoint.hpp"
#include "jobs/prediction.hpp"
#include "jobs/run_options.hpp"
#include "jobs/stop_policy.hpp"
#include "jobs/terminal.hpp"

namespace betwixt {

void check_can_be_sharded(const Measure& measure);

/// All methods are collective.
class Run final : public RunLoop {
 public:
  /// Follows the plan of the checkpoint, or of options.plan, or else makes one. It completes
  /// `record`.
  Run(const Definition& definition, const Parameters& parameters, Problem& problem, Record& record,
      const RunOptions& options, const Context& context, const Terminal& terminal);

  /// The process held `at_start` before it had a graph.
  Prediction predict(const MemoryUse& at_start);
  /// Throws Status::stopped once it has saved its work, if it is asked to stop.
  void complete();

 private:
  [[nodiscard]] bool starts_afresh() const;
  Plan first_plan(const Work& work) override;
  void make_runner(bool fallback) override;
  void run_stage() override;
  void resume();
  void tell_of_idle_ranks() const;
  [[noreturn]] void stop(StopCause cause);
  bool try_to_save(bool hurry = false);
  /// Brings the record up to date too.
  RunState run_state();
  [[nodiscard]] std::string fraction_done() const;
  [[nodiscard]] std::string same_command() const;

  const Problem& problem_;
  Record& record_;
  const RunOptions& options_;
  const Terminal& terminal_;
  const Communicator& world_;
  Checkpoints checkpoints_;
  bool afresh_;
  bool plan_was_saved_ = false;
  std::optional<CheckpointWriter> writer_;
  std::optional<StopPolicy> stop_policy_;  ///< from the first stage of a start on
  double seconds_before_work_ = 0;
  Stopwatch since_checkpoint_;
  std::uint64_t stalled_runs_ = 0;
  std::vector<IndexRange> left_at_start_;
  bool saved_ = false;
};

}  // namespace betwixt
