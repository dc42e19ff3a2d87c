#include "support/parallel.hpp"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>

#include "support/threads.hpp"

namespace betwixt {

/// A thread that waits for the rest of its loop works on other loops meanwhile. It only ever waits
/// for tasks that began after its own, so there is no deadlock.
class HelperThreads::Pool {
 public:
  static inline thread_local Pool* current = nullptr;

  explicit Pool(unsigned threads) : size_(threads) { helpers_.reserve(threads); }
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() {
    {
      const std::scoped_lock lock(mutex_);
      closing_ = true;
    }
    changed_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
  }

  [[nodiscard]] unsigned size() const { return size_; }

  void run(std::size_t count, const std::function<void(std::size_t)>& task) {
    // An error on another thread must stop this thread's tasks too.
    const Interruptible scope(
        [this, outer = Interruptible::current()] { return failed_ || outer(); });
    Loop loop{task, count};
    std::unique_lock lock(mutex_);
    const bool outermost = loops_.empty();
    start_helpers(count - 1);
    loops_.push_back(&loop);
    for (std::size_t i = 1; i < std::min<std::size_t>(count, size_); ++i) changed_.notify_one();
    work_on(loop, lock);
    while (loop.threads > 0) {
      if (Loop* const other = open_loop()) {
        work_on(*other, lock);
      } else if (changed_.wait_for(lock, std::chrono::milliseconds(10)) ==
                 std::cv_status::timeout) {
        attempt(lock, allow_interruption_now);
      }
    }
    std::erase(loops_, &loop);
    if (!failed_) return;
    if (!outermost) throw Interrupted();
    failed_ = false;
    std::rethrow_exception(std::exchange(error_, nullptr));
  }

 private:
  struct Loop {
    const std::function<void(std::size_t)>& task;
    std::size_t count;
    std::atomic<std::size_t> next = 0;
    unsigned threads = 0;  ///< that are working on it
  };

  /// The oldest, since an outer loop has the larger tasks.
  [[nodiscard]] Loop* open_loop() const {
    const auto found =
        std::ranges::find_if(loops_, [](const Loop* loop) { return loop->next < loop->count; });
    return failed_ || found == loops_.end() ? nullptr : *found;
  }

  /// Does `work` without the lock, and keeps the first error.
  template <class Work>
  void attempt(std::unique_lock<std::mutex>& lock, const Work& work) {
    lock.unlock();
    try {
      work();
      lock.lock();
    } catch (...) {
      lock.lock();
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  void work_on(Loop& loop, std::unique_lock<std::mutex>& lock) {
    ++loop.threads;
    attempt(lock, [&] {
      for (std::size_t i = loop.next++; i < loop.count && !failed_; i = loop.next++) loop.task(i);
    });
    if (--loop.threads == 0) changed_.notify_all();
  }

  /// Until so many are idle. If the system allows no more, the loops make do with those there are.
  void start_helpers(std::size_t wanted) {
    try {
      for (; idle_ < wanted && helpers_.size() + 1 < size_ && !exhausted_; ++idle_)
        helpers_.push_back(start_thread([this] { help(); }));
    } catch (const std::system_error&) {
      exhausted_ = true;
    }
  }

  void help() {
    current = this;
    const Interruptible scope([this] { return failed_.load(); });
    std::unique_lock lock(mutex_);
    while (!closing_) {
      if (Loop* const loop = open_loop()) {
        --idle_;
        work_on(*loop, lock);
        ++idle_;
      } else {
        changed_.wait(lock);
      }
    }
  }

  unsigned size_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::thread> helpers_;
  std::size_t idle_ = 0;
  std::vector<Loop*> loops_;
  std::atomic<bool> failed_ = false;
  std::exception_ptr error_;
  bool exhausted_ = false;
  bool closing_ = false;
};

HelperThreads::HelperThreads(unsigned threads) {
  if (threads <= 1 || Pool::current != nullptr) return;
  pool_ = std::make_unique<Pool>(threads);
  Pool::current = pool_.get();
}

HelperThreads::~HelperThreads() {
  if (pool_) Pool::current = nullptr;
}

unsigned parallel_threads() {
  const HelperThreads::Pool* const pool = HelperThreads::Pool::current;
  return pool == nullptr ? 1 : pool->size();
}

void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
  HelperThreads::Pool* const pool = HelperThreads::Pool::current;
  if (pool != nullptr && count > 1) return pool->run(count, task);
  for (std::size_t i = 0; i < count; ++i) task(i);
}

}  // namespace betwixt
