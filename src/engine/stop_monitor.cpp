#include "engine/stop_monitor.hpp"

#include "support/error.hpp"
#include "support/interruption.hpp"

namespace betwixt {

bool StopMonitor::poll(bool now) {
  if (!now && since_poll_.seconds() < 1e-3) return false;
  since_poll_ = Stopwatch();
  if (stop_request() != StopRequest::cancel) guard([&] { raise(watch_()); });
  return true;
}

void StopMonitor::raise(StopRequest stop_request) {
  for (StopRequest known = stop_request_;
       known < stop_request && !stop_request_.compare_exchange_weak(known, stop_request);) {
  }
}

bool StopMonitor::guard(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const RankLocalError&) {
    throw;
  } catch (const Interrupted&) {
    // An interruption is not an error.
  } catch (...) {
    std::call_once(first_error_, [&] { error_ = std::current_exception(); });
  }
  raise(StopRequest::cancel);
  return false;
}

void StopMonitor::pass_on_error() const {
  if (error_) std::rethrow_exception(error_);
}

}  // namespace betwixt
