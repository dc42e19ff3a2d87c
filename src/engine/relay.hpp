// Lets worker threads use collectives, though only the main thread may call MPI.
//
// Worker 0 is the main thread. It waits until every worker has submitted a call or left, and then
// makes the calls in the order of the workers. Worker w submits the same calls on every rank, so
// all ranks make the same calls in the same order, however their threads are scheduled.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

namespace betwixt {

class Relay {
 public:
  /// Callbacks on the main thread. Either may be empty.
  struct Hooks {
    /// Called now and then while it waits for the workers.
    std::function<void()> poll;
    /// Collective; returns whether a worker has failed on any rank. It is called before each set of
    /// calls and after the last, so a rank can fail at any point without leaving others waiting.
    std::function<bool(bool failed_here, bool calls_wait)> agree;
  };

  /// Call it before the workers start. While the relay is closed, only the main thread may submit.
  void open(unsigned workers, Hooks hooks = {});
  /// Returns once the main thread has made the call. Throws Interrupted if a worker has failed.
  void submit(unsigned worker, const std::function<void()>& call);
  /// Each worker's last call. On the main thread, it keeps making calls until all have left.
  void leave(unsigned worker, bool failed);
  /// Whether any worker failed. Valid once all have left.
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
  std::exception_ptr error_;  ///< from a failed call; the main thread rethrows it in leave()
};

}  // namespace betwixt
