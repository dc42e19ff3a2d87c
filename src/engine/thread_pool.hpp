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

  /// Starts up to `count` threads beside this one, and returns how many the system has allowed.
  unsigned start_threads(unsigned count);

  /// Calls job(0) on this thread, and job(1) up to job(workers − 1) beside it. Returns when all
  /// have, and throws what the first of them threw. Threads are kept for the next job.
  void run(unsigned workers, const Job& job);

  /// What is asked while a job that may be given up is running.
  struct Supervision {
    std::function<void()> poll;          ///< on the main thread, often
    std::function<bool()> is_cancelled;  ///< on any thread
  };
  /// The same for such a job; collective over `team`. Returns whether it ran to its end. If it is
  /// given up or throws on any rank of the team, it ends on all, and none of the others throws.
  bool attempt(unsigned workers, const Communicator& team, const Job& job,
               const Supervision& supervision);

  /// What a worker uses within a job to talk to the other ranks of `team`.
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
