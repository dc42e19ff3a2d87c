// The threads that do the work of one run.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "engine/communicator.hpp"
#include "engine/relay.hpp"

namespace betwixt {

class ThreadPool {
 public:
  using Job = std::function<void(unsigned worker)>;

  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Grows the pool to `count` threads besides the caller. Returns how many the system allowed.
  unsigned start_threads(unsigned count);

  /// Runs job(0) on this thread and job(1) to job(workers − 1) on the pool's. Waits for all, and
  /// rethrows the error of the lowest worker that threw. Threads are kept for the next job.
  void run(unsigned workers, const Job& job);

  /// The callbacks of a job that can be cancelled.
  struct Supervision {
    std::function<void()> poll;          ///< on the main thread, often
    std::function<bool()> is_cancelled;  ///< on any thread
  };
  /// As run(), but cancellable, and collective over `team`. Returns whether the job finished. If it
  /// is cancelled or throws on one rank, it ends on all, and only the failing rank throws.
  bool attempt(unsigned workers, const Communicator& team, const Job& job,
               const Supervision& supervision);

  /// The communicator through which a worker reaches the other ranks of `team` during a job.
  [[nodiscard]] Communicator communicator_for(const Communicator& team, unsigned worker) {
    return team.relayed_through(relay_, worker);
  }

 private:
  void run_relayed(unsigned workers, const Job& job, Relay::Hooks hooks);
  void wait_for_jobs(unsigned worker, std::uint64_t jobs_seen);
  void work(unsigned worker);

  std::vector<std::thread> threads_;  ///< of the workers from 1 on
  Relay relay_;
  std::vector<std::exception_ptr> errors_;  ///< by worker

  std::mutex mutex_;
  std::condition_variable posted_;
  const Job* job_ = nullptr;
  unsigned workers_ = 0;
  std::uint64_t jobs_posted_ = 0;
  bool stopping_ = false;
};

}  // namespace betwixt
