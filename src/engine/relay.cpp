#include "engine/relay.hpp"

#include <utility>

namespace betwixt {

void Relay::open(unsigned workers) {
  calls_.assign(workers, nullptr);
  busy_ = workers;
  failed_ = false;
}

void Relay::submit(unsigned worker, const std::function<void()>& call) {
  std::unique_lock lock(mutex_);
  if (calls_.empty()) return call();
  calls_[worker] = &call;
  if (--busy_ == 0) all_waiting_.notify_one();
  if (worker == 0) make_calls(lock);
  calls_made_.wait(lock, [&] { return calls_[worker] == nullptr; });
  if (failed_) throw Abandoned();
}

void Relay::leave(unsigned worker, bool failed) {
  std::unique_lock lock(mutex_);
  failed_ |= failed;
  if (--busy_ == 0) all_waiting_.notify_one();
  if (worker != 0) return;
  while (make_calls(lock)) {
  }
  calls_.clear();
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

bool Relay::make_calls(std::unique_lock<std::mutex>& lock) {
  all_waiting_.wait(lock, [&] { return busy_ == 0; });
  for (const std::function<void()>*& call : calls_) {
    if (call == nullptr) continue;
    try {
      // After a failure the ranks' workers no longer match, so no more calls are made.
      if (!failed_) (*call)();
    } catch (...) {
      failed_ = true;
      error_ = std::current_exception();
    }
    call = nullptr;
    ++busy_;
  }
  calls_made_.notify_all();
  return busy_ > 0;
}

}  // namespace betwixt
