#include "python/native/task.hpp"

#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <cstdlib>
#include <system_error>
#include <thread>

#include "api/boundary.hpp"
#include "io/hdf5/library.hpp"
#include "support/interruption.hpp"
#include "support/stopwatch.hpp"
#include "support/threads.hpp"

namespace betwixt::python {
namespace {

std::atomic<int> running_tasks = 0;
std::atomic<bool> process_is_ending = false;

/// One that takes longer is waiting for a pipe, and uses nothing of ours.
void end_tasks() {
  process_is_ending = true;
  for (const Stopwatch watch; running_tasks > 0 && watch.seconds() < 1;)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

Task::Task() : ended_(eventfd(0, EFD_CLOEXEC)) {
  if (ended_ < 0) fail("cannot start the work: {}", system_message());
}

Task::~Task() {
  close(ended_);
}

std::shared_ptr<Task> Task::start(Call call, std::function<void(const Call&)> work) {
  const auto task = std::make_shared<Task>();
  // Until the thread has started, a failure has to take this back.
  std::shared_ptr<void> count((++running_tasks, nullptr), [](void*) { --running_tasks; });
  try {
    start_thread([count, task, call = std::move(call), work = std::move(work)]() mutable {
      task->run(std::move(call), work);
      {
        const std::scoped_lock lock(task->mutex_);
        task->has_ended_ = true;
      }
      eventfd_write(task->ended_, 1);
    }).detach();
  } catch (const std::system_error&) {
    fail("no thread can be started, for lack of memory or by a limit; see ulimit -u, -s and -v");
  }
  return {task.get(), [task](Task*) { task->cancel(); }};
}

void Task::run(Call call, const std::function<void(const Call&)>& work) {
  try {
    call.progress = [this](double fraction) { progress_ = fraction; };
    call.cancelled = [this] { return cancelled_ || process_is_ending; };
    call.notes = [this](const std::string& text, bool is_warning) {
      const std::scoped_lock lock(mutex_);
      notes_.push_back({text, is_warning});
    };
    const Interruptible scope(call.cancelled);
    v2::detail::guarded([&] { work(call); });
  } catch (...) {
    const std::scoped_lock lock(mutex_);
    error_ = std::current_exception();
  }
}

std::vector<v2::Note> Task::take_notes() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(notes_, {});
}

void Task::pass_on_error() {
  const std::scoped_lock lock(mutex_);
  if (!has_ended_) fail("the work has not ended");
  if (!error_) return;
  try {
    std::rethrow_exception(error_);
  } catch (const Interrupted&) {
    throw v2::Cancelled("the call was cancelled");
  }
}

void prepare_for_tasks() {
  claim_thread_storage();
  // What starts first is destroyed last.
  definitions();
  Simd::available();
  borrow_hdf5([] {});
  std::atexit(end_tasks);
  pthread_atfork(nullptr, nullptr, [] { running_tasks = 0; });
}

}  // namespace betwixt::python
