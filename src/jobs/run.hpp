// The work of one job on a loaded graph: plan, resume, run, checkpoint, write.
#pragma once

#include "engine/runner.hpp"
#include "jobs/checkpoint.hpp"
#include "jobs/run_options.hpp"
#include "jobs/stop_policy.hpp"
#include "jobs/terminal.hpp"
#include "support/quantities.hpp"

namespace betwixt {

/// In bytes.
struct MemoryPrediction {
  std::uint64_t ranks_on_host = 1;
  std::uint64_t host = 0;        ///< all that the fullest host takes
  std::uint64_t host_limit = 0;  ///< what the root's host may use
  std::uint64_t shared = 0;      ///< once on each host
  std::uint64_t root = 0;        ///< once: to read and prepare the graph, and to make the scores
  /// For a worker that is a rank of its own: as this run has it, and with the narrowest batches.
  std::uint64_t worker = 0;
  std::uint64_t least_worker = 0;

  [[nodiscard]] std::uint64_t workers_that_fit(std::uint64_t bytes_each) const {
    return left_of(host_limit, shared + root) / bytes_each;
  }
};

/// What a dry run finds out.
struct Prediction {
  std::uint64_t units = 0;   ///< that are left
  std::uint64_t pieces = 0;  ///< into which those are cut
  std::string strategy;
  std::string ranking;  ///< as in Measure
  std::uint64_t ranks = 0;
  std::uint64_t threads = 0;  ///< on the rank that has the most
  double seconds = 0;
  double least_seconds = 0;  ///< the range that the run is likely to fall in
  double most_seconds = 0;
  double core_seconds = 0;
  MemoryPrediction memory;
};

void check_can_be_sharded(const Measure& measure);

/// All methods are collective.
class Run final : public RunLoop {
 public:
  /// Follows the plan of the checkpoint, or of options.plan, or else makes one. It completes
  /// `record`.
  Run(const Definition& definition, const Parameters& parameters, Problem& problem, Record& record,
      const RunOptions& options, const Context& context, const Terminal& terminal);
  ~Run() override;

  /// It is whole on the root, and spoils the sums. The process held `at_start` before it had a
  /// graph.
  Prediction predict(const MemoryUse& at_start);
  /// Throws Status::stopped once it has saved its work, if it is asked to stop.
  void complete();

 private:
  [[nodiscard]] bool starts_afresh() const;
  Plan first_plan(const Work& work) override;
  void make_runner(bool fallback) override;
  void run_stage() override;
  void before_fallback() override;
  void resume();
  void tell_of_idle_ranks() const;
  [[nodiscard]] bool is_checkpoint_due() const;
  [[noreturn]] void stop(StopCause cause);
  bool try_to_save(bool hurry = false);
  /// Brings the record up to date too.
  RunState run_state();
  /// These four are not collective.
  [[nodiscard]] RunState state_of(const PendingWork& pending_work) const;
  void set_recovery(bool on);
  /// See FailureDetector::set_recovery.
  std::string recover();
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
