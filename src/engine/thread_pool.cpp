#include "engine/thread_pool.hpp"

#include <cassert>
#include <system_error>

#include "support/interruption.hpp"
#include "support/threads.hpp"

namespace betwixt {

ThreadPool::~ThreadPool() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  posted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::run(unsigned workers, const Job& job) {
  workers == 1 ? job(0) : run_relayed(workers, job, {});
}

bool ThreadPool::attempt(unsigned workers, const Communicator& team, const Job& job,
                         const Supervision& supervision) {
  const Job supervised = [&](unsigned worker) {
    const Interruptible scope([&] {
      if (worker == 0) supervision.poll();
      return supervision.is_cancelled();
    });
    job(worker);
  };
  const auto agree = [&](bool failed_here, bool calls_wait) {
    supervision.poll();
    return team.any(failed_here || (calls_wait && supervision.is_cancelled()));
  };
  run_relayed(workers, supervised, {supervision.poll, agree});
  return !relay_.failed();
}

void ThreadPool::run_relayed(unsigned workers, const Job& job, Relay::Hooks hooks) {
  assert(workers > 0);
  if (start_threads(workers - 1) < workers - 1)
    fail("the system lets this process start too few threads; see ulimit -u, -s and -v");
  errors_.assign(workers, nullptr);
  relay_.open(workers, std::move(hooks));
  {
    const std::scoped_lock lock(mutex_);
    job_ = &job;
    workers_ = workers;
    ++jobs_posted_;
  }
  posted_.notify_all();
  work(0);
  for (const std::exception_ptr& error : errors_) {
    if (error) std::rethrow_exception(error);
  }
}

unsigned ThreadPool::start_threads(unsigned count) {
  threads_.reserve(count);  // so that push_back cannot throw and destroy a running thread
  try {
    while (threads_.size() < count) {
      threads_.push_back(
          start_thread(std::bind_front(&ThreadPool::wait_for_jobs, this,
                                       static_cast<unsigned>(threads_.size() + 1), jobs_posted_)));
    }
    return count;
  } catch (const std::system_error&) {
    return static_cast<unsigned>(threads_.size());
  }
}

void ThreadPool::wait_for_jobs(unsigned worker, std::uint64_t jobs_seen) {
  while (true) {
    {
      std::unique_lock lock(mutex_);
      posted_.wait(lock, [&] { return stopping_ || jobs_posted_ != jobs_seen; });
      if (stopping_) return;
      jobs_seen = jobs_posted_;
      if (worker >= workers_) continue;
    }
    work(worker);
  }
}

void ThreadPool::work(unsigned worker) {
  bool failed = true;
  try {
    (*job_)(worker);
    failed = false;
  } catch (const Interrupted&) {
    // Cancelled, or another worker failed and has stored its error.
  } catch (...) {
    errors_[worker] = std::current_exception();
  }
  // On the main thread this waits for the others.
  relay_.leave(worker, failed);
}

}  // namespace betwixt
