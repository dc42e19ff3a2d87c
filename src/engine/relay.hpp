// Lets a rank's workers use collectives, though only its main thread may talk to the other ranks.
//
// Worker 0 is the main thread. It waits until every worker has either asked for a call or left, and
// then makes the calls in the order of the workers. Worker w asks for the same calls on every rank,
// so all ranks make the same calls in the same order, however their threads are scheduled.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

namespace betwixt {

class Relay {
 public:
  /// What else the main thread does. Either may be empty.
  struct Hooks {
    /// Called now and then while it waits for the workers.
    std::function<void()> poll;
    /// Collective, before each set of calls and after the last: whether a worker has failed on any
    /// rank. A rank can thus drop out at any point, and leave no other waiting for it.
    std::function<bool(bool failed_here, bool calls_wait)> agree;
  };

  /// Before the workers start. At any other time, only the main thread may submit.
  void open(unsigned workers, Hooks hooks = {});
  /// Returns once the main thread has made the call. Throws Interrupted if a worker has failed.
  void submit(unsigned worker, const std::function<void()>& call);
  /// Each worker's last act. The main thread stays until all have left.
  void leave(unsigned worker, bool failed);
  /// After that.
  [[nodiscard]] bool failed() const { return failed_; }

 private:
  /// Returns false if no call was waiting.
  bool make_calls(std::unique_lock<std::mutex>& lock);
  void make_call(const std::function<void()>& call);

  Hooks hooks_;
  std::mutex mutex_;
  std::condition_variable all_waiting_;
  std::condition_variable calls_made_;
  std::vector<const std::function<void()>*> calls_;  ///< by worker; empty while closed
  unsigned busy_ = 0;  ///< workers that neither wait for a call nor have left
  bool failed_ = false;
  std::exception_ptr error_;  ///< of a call, which the main thread throws as it leaves
};

}  // namespace betwixt
