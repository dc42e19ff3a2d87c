// Whether a run is to go on. The main thread finds out, and every thread can ask.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>

#include "support/stopwatch.hpp"

namespace betwixt {

/// In rising order.
enum class StopRequest : std::uint64_t {
  none,
  pause,   ///< finish the work in hand, and take no more
  cancel,  ///< drop the work in hand too, where it can be dropped
};

class StopMonitor {
 public:
  explicit StopMonitor(std::function<StopRequest()> watch) : watch_(std::move(watch)) {}

  /// For the main thread. Calls the watcher, and returns whether it did: unless `now`, at most once
  /// in a millisecond.
  bool poll(bool now = false);

  [[nodiscard]] StopRequest stop_request() const { return stop_request_; }
  /// The stop request never falls.
  void raise(StopRequest stop_request);

  /// Runs `work`, and returns false if it is interrupted or throws. The run is then given up, and
  /// the first error is kept.
  bool guard(const std::function<void()>& work);
  /// Throws that error, if there is one.
  void pass_on_error() const;

 private:
  std::function<StopRequest()> watch_;
  Stopwatch since_poll_;
  std::atomic<StopRequest> stop_request_ = StopRequest::none;
  std::once_flag first_error_;
  std::exception_ptr error_;
};

}  // namespace betwixt
