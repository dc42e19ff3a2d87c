#include "jobs/stop_policy.hpp"

#include <cmath>

#include "support/host.hpp"

namespace betwixt {
namespace {

const Stopwatch since_start;
const std::chrono::duration<double> start_time =
    std::chrono::system_clock::now().time_since_epoch();

/// In the order of StopCause.
constexpr std::array<std::string_view, 5> signal_names = {"", "", "SIGUSR1", "SIGTERM", "SIGINT"};

}  // namespace

double seconds_since_start() {
  return since_start.seconds();
}

StopPolicy::StopPolicy(double walltime, double seconds_to_save) : limit_(walltime) {
  // An end that lay before the start has been moved since Slurm told it.
  const double job_end =
      static_cast<double>(environment_count("SLURM_JOB_END_TIME")) - start_time.count();
  limit_is_the_jobs_ = job_end > 0 && (walltime == 0 || job_end < walltime);
  if (!limit_is_the_jobs_) return;
  limit_ = job_end;
  // A job that has time for a single piece in each start must count as getting nowhere.
  stop_request(0, seconds_to_save);
}

StopRequest StopPolicy::stop_request(double seconds_to_halt, double seconds_to_save) {
  if (const StopCause signal = signal_received(); signal != StopCause::none) {
    if (!since_signal_) since_signal_.emplace();
    // Work that is nearly done may finish. But mpirun kills its ranks a second after SIGTERM.
    const double grace = signal == StopCause::sigusr1 ? 1 : 0.1;
    return since_signal_->seconds() < grace ? StopRequest::pause : StopRequest::cancel;
  }
  if (limit_ == 0) return StopRequest::none;
  const double left = limit_ - seconds_since_start() - 2 * seconds_to_save;
  out_of_time_ = out_of_time_ || left <= margin() + 2 * seconds_to_halt;
  if (!out_of_time_) return StopRequest::none;
  // However short its wall time, a run gets a few seconds in which to finish something.
  const bool has_had_a_chance = limit_is_the_jobs_ || working_.seconds() >= 3;
  return left <= margin() / 2 && has_had_a_chance ? StopRequest::cancel : StopRequest::pause;
}

void StopPolicy::limit_silence(const Communicator& world, const RunOptions& options,
                               double seconds_to_save) const {
  if (world.failure_detector() == nullptr) return;
  const double stops_at = limit_ == 0 ? INFINITY : limit_ - margin() - 2 * seconds_to_save;
  // After SIGTERM, mpirun kills its ranks in one second, and Slurm usually in thirty.
  world.failure_detector()->set_timeout([stops_at, usual = options.rank_timeout,
                                         near_limit = std::max(margin() / 4, 2.0),
                                         after_termination = options.by_srun ? 5 : 0.3] {
    const double timeout = seconds_since_start() < stops_at ? usual : std::min(usual, near_limit);
    const StopCause signal = signal_received();
    if (signal == StopCause::none) return timeout;
    return std::min(timeout, signal == StopCause::sigusr1 ? 5 : after_termination);
  });
}

StopCause StopPolicy::cause(const Communicator& world) const {
  const StopCause own =
      std::max(signal_received(), out_of_time_ ? StopCause::time : StopCause::none);
  return StopCause{world.max(static_cast<std::uint64_t>(own))};
}

bool StopPolicy::is_for_time(StopCause cause, const Communicator& world) const {
  return cause <= StopCause::sigusr1 ||
         world.any(limit_is_the_jobs_ && seconds_since_start() >= limit_ - 1);
}

std::string StopPolicy::in_words(StopCause cause) const {
  if (cause != StopCause::time)
    return fmt::format("on {}", signal_names.at(static_cast<std::size_t>(cause)));
  return limit_is_the_jobs_ ? "before the job's time limit" : "before the wall time";
}

}  // namespace betwixt
