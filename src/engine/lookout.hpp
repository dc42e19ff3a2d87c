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
enum class Urge : std::uint64_t {
  go_on,
  pause,    ///< finish the work in hand, and take no more
  give_up,  ///< drop the work in hand too, where it can be dropped
};

class Lookout {
 public:
  explicit Lookout(std::function<Urge()> watch) : watch_(std::move(watch)) {}

  /// For the main thread. Calls the watcher, and returns whether it did: unless `now`, at most once
  /// in a millisecond.
  bool look(bool now = false);

  [[nodiscard]] Urge urge() const { return urge_; }
  /// The urge never falls.
  void raise(Urge urge);

  /// Runs `work`, and returns false if it is interrupted or throws. The run is then given up, and
  /// the first error is kept.
  bool guard(const std::function<void()>& work);
  /// Throws that error, if there is one.
  void pass_on_error() const;

 private:
  std::function<Urge()> watch_;
  Stopwatch since_look_;
  std::atomic<Urge> urge_ = Urge::go_on;
  std::once_flag first_error_;
  std::exception_ptr error_;
};

}  // namespace betwixt
