// Stop requests. The main thread polls for them, and every thread can read the current one.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>

#include "support/stopwatch.hpp"

namespace betwixt {

/// From the weakest to the strongest.
enum class StopRequest : std::uint64_t {
  none,
  pause,   ///< finish the running pieces, and take no more
  cancel,  ///< also abandon the running pieces, where that is possible
};

class StopMonitor {
 public:
  explicit StopMonitor(std::function<StopRequest()> watch) : watch_(std::move(watch)) {}

  /// Main thread only. Calls the watcher, but unless `now` at most once a millisecond. Returns
  /// false if it was too soon.
  bool poll(bool now = false);

  [[nodiscard]] StopRequest stop_request() const { return stop_request_; }
  /// A stop request can only escalate: a weaker one is ignored.
  void raise(StopRequest stop_request);

  /// Runs `work`. If it is interrupted or throws, this cancels the run and returns false. The
  /// first error is kept.
  bool guard(const std::function<void()>& work);
  /// Rethrows the first error that guard() caught, if any.
  void pass_on_error() const;

 private:
  std::function<StopRequest()> watch_;
  Stopwatch since_poll_;
  std::atomic<StopRequest> stop_request_ = StopRequest::none;
  std::once_flag first_error_;
  std::exception_ptr error_;
};

}  // namespace betwixt
