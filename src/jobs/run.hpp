// The work of one job on a loaded graph: plan, resume, run, checkpoint, write.
#pragma once

#include "engine/runner.hpp"
#include "jobs/checkpoint.hpp"
#include "jobs/problem.hpp"
#include "jobs/run_options.hpp"
#include "jobs/terminal.hpp"
#include "measures/computation.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {

struct Prediction {
  std::uint64_t units = 0;  ///< that are left
  std::string strategy;
  std::uint64_t ranks = 0;
  std::uint64_t threads = 0;  ///< on the rank that has the most
  double seconds = 0;
  double least_seconds = 0;  ///< the range that the run is likely to fall in
  double most_seconds = 0;
  double core_seconds = 0;
  std::uint64_t bytes = 0;  ///< for each rank
};

/// All methods are collective.
class Run {
 public:
  /// Follows the plan of the checkpoint, or of options.plan, or else makes one. It completes
  /// `record`.
  Run(const Definition& definition, const Parameters& parameters, Problem& problem, Record& record,
      const RunOptions& options, const Context& context);

  Prediction predict();
  /// Throws Status::stopped once it has saved its work, if it is asked to stop.
  void complete(const Terminal& terminal);

 private:
  Plan choose_plan();
  Measure& checked(Measure& measure) const;
  void resume();
  void work(const Terminal& terminal);
  [[nodiscard]] bool time_is_up(double longest_step, std::uint64_t sum_bytes) const;
  bool try_to_save();
  /// Brings the record's times up to date too.
  Standing standing();
  void write_state(Hdf5Writer& file, const Standing& now);
  void write_part();
  [[nodiscard]] std::string fraction_done() const;
  [[nodiscard]] std::string same_command() const;

  Stopwatch computing_;
  const Problem& problem_;
  Record& record_;
  const RunOptions& options_;
  const Context& context_;
  const Communicator& world_;
  Checkpoints checkpoints_;
  bool plan_saved_ = false;
  Computation computation_;
  Measure& measure_;
  Runner runner_;
  double cores_;  ///< that work, on all ranks
  Standing earlier_;
  bool saved_ = false;
  double longest_save_ = 0;
  double saving_ = 0;
};

}  // namespace betwixt
