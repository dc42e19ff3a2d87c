// The work of one job on a loaded graph: plan, resume, run, checkpoint, write.
#pragma once

#include "jobs/prediction.hpp"
#include "jobs/run_options.hpp"
#include "jobs/saver.hpp"
#include "jobs/stopper.hpp"
#include "jobs/terminal.hpp"

namespace betwixt {

void check_can_be_sharded(const Measure& measure);

/// From a run that asks for a second start, on its work's fallback.
struct Handover {
  double seconds = 0;
  double core_seconds = 0;
};

/// All methods are collective.
class Run {
 public:
  /// Follows the plan of the checkpoint, or of options.plan, or else makes one. It completes
  /// `record`.
  Run(const Definition& definition, const Parameters& parameters, Problem& problem, Record& record,
      const RunOptions& options, const Context& context, std::optional<Handover> handover = {});

  /// The process held `at_start` before it had a graph.
  Prediction predict(const MemoryUse& at_start);
  /// Throws Status::stopped once it has saved its work, if it is asked to stop.
  std::optional<Handover> complete(const Terminal& terminal);

 private:
  [[nodiscard]] bool starts_afresh() const;
  Plan choose_plan();
  Measure& checked(Measure& measure) const;
  void resume();
  void tell_of_idle_ranks() const;
  NextStep work(const Terminal& terminal);
  [[noreturn]] void stop(const Stopper& stopper, StopCause cause, double seconds_before_work);
  bool try_to_save(bool hurry = false);
  /// Brings the record's times up to date too.
  Standing standing();
  [[nodiscard]] std::string fraction_done() const;
  [[nodiscard]] std::string same_command() const;

  Stopwatch computing_;
  const Problem& problem_;
  Record& record_;
  const RunOptions& options_;
  const Context& context_;
  const Communicator& world_;
  Checkpoints checkpoints_;
  bool afresh_;
  bool plan_was_saved_ = false;
  Computation computation_;
  Measure& measure_;
  Runner runner_;
  Saver saver_;
  double cores_;  ///< that work, on all ranks
  Standing earlier_;
  std::vector<IndexRange> left_at_start_;
  bool saved_ = false;
};

}  // namespace betwixt
