// Work on a thread of its own, which never touches Python. The caller waits for a descriptor, in
// Python, and so holds no lock, hears Ctrl-C at once, and can leave even work that cannot stop yet.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "betwixt/call.hpp"

namespace betwixt::python {

class Task {
 public:
  using Call = v2::detail::Call;

  /// Starts `work`, which must own all that it uses. The call gets the task's three functions. The
  /// work is cancelled when the last copy of the pointer goes.
  static std::shared_ptr<Task> start(Call call, std::function<void(const Call&)> work);
  Task();
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  ~Task();

  /// Becomes readable when the work has ended.
  [[nodiscard]] int descriptor() const { return ended_; }
  /// The last fraction that the work has told; negative if none.
  [[nodiscard]] double progress() const { return progress_; }
  std::vector<v2::Note> take_notes();
  void cancel() { cancelled_ = true; }
  /// Once it has ended: throws what the work threw, as the library does.
  void pass_on_error();

 private:
  void run(Call call, const std::function<void(const Call&)>& work);

  const int ended_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<double> progress_ = -1;
  std::mutex mutex_;  ///< guards the rest
  bool has_ended_ = false;
  std::vector<v2::Note> notes_;
  std::exception_ptr error_;
};

/// Call it once, before any task. At the exit of the process, tasks are then ended before what they
/// use is destroyed.
void prepare_for_tasks();

}  // namespace betwixt::python
