// Lets a long piece of work be given up half done. Kernels say now and then how much they have
// done, and whoever started them decides. What an interrupted kernel was writing to is spoiled.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace betwixt {

/// It is no std::exception, so that nothing on its way takes it for an error to report.
struct Interrupted {};

/// While it lives, the work of this thread is interrupted once `stop` returns true.
class Interruptible {
 public:
  explicit Interruptible(std::function<bool()> stop);
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();

  /// Asks the scope that is innermost now, for an inner scope that has to obey it too. Only for
  /// this thread, and while that scope lives.
  static std::function<bool()> current();

 private:
  friend void allow_interruption(std::size_t steps);

  /// Asking takes as long as a few dozen steps.
  static constexpr std::int64_t steps_between_questions = 1 << 15;
  static inline thread_local std::int64_t steps_left = steps_between_questions;
  static inline thread_local const Interruptible* innermost = nullptr;
  [[gnu::cold]] static void ask();

  std::function<bool()> stop_;
  const Interruptible* outer_;
};

/// For a kernel that has looked at about `steps` more arcs or nodes. May throw Interrupted.
inline void allow_interruption(std::size_t steps) {
  if ((Interruptible::steps_left -= static_cast<std::int64_t>(steps)) < 0) Interruptible::ask();
}

/// The same, and it always asks: for the last moment before a step that cannot be taken back.
inline void allow_interruption_now() {
  allow_interruption(INT32_MAX);
}

}  // namespace betwixt
