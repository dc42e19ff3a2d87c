// When a run has to stop, and why: a signal, its wall time, or the end of its Slurm job.
#pragma once

#include "engine/communicator.hpp"
#include "engine/stop_monitor.hpp"
#include "jobs/run_options.hpp"
#include "jobs/signals.hpp"

namespace betwixt {

class StopPolicy {
 public:
  /// Made as the work begins. A `walltime` of 0 is none.
  StopPolicy(double walltime, double seconds_to_save);

  /// It takes `seconds_to_halt` for the workers to stop, and `seconds_to_save` after that.
  StopRequest stop_request(double seconds_to_halt, double seconds_to_save);
  /// Sets how long a rank may be silent. That shortens once the run has to stop.
  void limit_silence(const Communicator& world, const RunOptions& options,
                     double seconds_to_save) const;
  /// Collective.
  [[nodiscard]] StopCause cause(const Communicator& world) const;
  /// Collective. Whether a job script would start the run again after such a stop. Slurm sends
  /// SIGTERM at the time limit too.
  [[nodiscard]] bool is_for_time(StopCause cause, const Communicator& world) const;
  /// "on SIGTERM", "before the wall time"
  [[nodiscard]] std::string in_words(StopCause cause) const;

 private:
  /// The run pauses so many seconds before its limit, besides those that saving takes.
  [[nodiscard]] double margin() const { return std::min(0.1 * limit_, 30.0); }

  double limit_;  ///< in seconds from the start of the process; 0 is none
  bool limit_is_the_jobs_ = false;
  bool out_of_time_ = false;
  Stopwatch working_;
  std::optional<Stopwatch> since_signal_;
};

/// Over all the tasks of a study.
double seconds_since_start();

}  // namespace betwixt
