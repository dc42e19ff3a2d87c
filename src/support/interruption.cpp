#include "support/interruption.hpp"

#include <utility>

namespace betwixt {

Interruptible::Interruptible(std::function<bool()> stop)
    : stop_(std::move(stop)), outer_(std::exchange(innermost, this)) {}

Interruptible::~Interruptible() {
  innermost = outer_;
}

std::function<bool()> Interruptible::current() {
  return [scope = innermost] { return scope != nullptr && scope->stop_(); };
}

void Interruptible::ask() {
  steps_left = steps_between_questions;
  if (innermost != nullptr && innermost->stop_()) throw Interrupted();
}

}  // namespace betwixt
