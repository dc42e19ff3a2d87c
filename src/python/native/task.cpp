#include "python/native/task.hpp"

#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <mutex>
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

/// One that takes longer is waiting for a pipe, or inside METIS, and uses nothing of ours.
void end_tasks() {
  process_is_ending = true;
  for (const Stopwatch watch; running_tasks > 0 && watch.seconds() < 1;)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

struct Task::State {
  State() {
    if (ended < 0) fail("cannot start the work: {}", system_message());
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { close(ended); }

  void run(Call call, const std::function<void(const Call&)>& work) {
    try {
      call.progress = [this](double fraction) { progress = fraction; };
      call.cancelled = [this] { return cancelled || process_is_ending; };
      call.notes = [this](const std::string& text, bool is_warning) {
        const std::scoped_lock lock(mutex);
        notes.push_back({text, is_warning});
      };
      const Interruptible scope(call.cancelled);
      v2::detail::guarded([&] { work(call); });
    } catch (...) {
      const std::scoped_lock lock(mutex);
      error = std::current_exception();
    }
  }

  const int ended = eventfd(0, EFD_CLOEXEC);
  std::atomic<bool> cancelled = false;
  std::atomic<double> progress = -1;
  std::mutex mutex;  ///< guards the rest
  bool has_ended = false;
  std::vector<v2::Note> notes;
  std::exception_ptr error;
};

Task::Task(Call call, std::function<void(const Call&)> work) : state_(std::make_shared<State>()) {
  // Until the thread has started, a failure has to take this back.
  std::shared_ptr<void> count((++running_tasks, nullptr), [](void*) { --running_tasks; });
  try {
    start_thread([count, state = state_, call = std::move(call), work = std::move(work)]() mutable {
      state->run(std::move(call), work);
      {
        const std::scoped_lock lock(state->mutex);
        state->has_ended = true;
      }
      eventfd_write(state->ended, 1);
    }).detach();
  } catch (const std::system_error&) {
    fail("no thread can be started, for lack of memory or by a limit; see ulimit -u, -s and -v");
  }
}

int Task::descriptor() const {
  return state_->ended;
}

double Task::progress() const {
  return state_->progress;
}

std::vector<v2::Note> Task::take_notes() {
  const std::scoped_lock lock(state_->mutex);
  return std::exchange(state_->notes, {});
}

void Task::cancel() {
  state_->cancelled = true;
}

void Task::pass_on_error() const {
  const std::scoped_lock lock(state_->mutex);
  if (!state_->has_ended) fail("the work has not ended");
  if (!state_->error) return;
  try {
    std::rethrow_exception(state_->error);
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
