// Work on a thread of its own, which never touches Python. The caller waits for a descriptor, in
// Python, and so holds no lock, hears Ctrl-C at once, and can leave even work that cannot stop yet.
#pragma once

#include <memory>
#include <vector>

#include "betwixt/call.hpp"

namespace betwixt::python {

class Task {
 public:
  using Call = v2::detail::Call;

  /// Starts `work`, which must own all that it uses. The call gets the task's three functions.
  Task(Call call, std::function<void(const Call&)> work);
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  ~Task() { cancel(); }

  /// Becomes readable when the work has ended.
  [[nodiscard]] int descriptor() const;
  /// The last fraction that the work has told; negative if none.
  [[nodiscard]] double progress() const;
  std::vector<v2::Note> take_notes();
  void cancel();
  /// Once it has ended: throws what the work threw, as the library does.
  void pass_on_error() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Call it once, before any task. At the exit of the process, tasks are then ended before what they
/// use is destroyed.
void prepare_for_tasks();

}  // namespace betwixt::python
