#include "engine/relay.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "support/error.hpp"
#include "support/interruption.hpp"

namespace betwixt {

void Relay::open(unsigned workers, Hooks hooks) {
  hooks_ = std::move(hooks);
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
  if (failed_) throw Interrupted();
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
  while (!all_waiting_.wait_for(lock, std::chrono::milliseconds(1), [&] { return busy_ == 0; })) {
    lock.unlock();
    if (hooks_.poll) hooks_.poll();
    lock.lock();
  }
  if (hooks_.agree) {
    const bool calls_wait =
        std::any_of(calls_.begin(), calls_.end(), [](auto* call) { return call != nullptr; });
    make_call([&] { failed_ = hooks_.agree(failed_, calls_wait); });
  }
  for (const std::function<void()>*& call : calls_) {
    if (call == nullptr) continue;
    // After a failure the ranks' calls would no longer match, so skip them.
    if (!failed_) make_call(*call);
    call = nullptr;
    ++busy_;
  }
  if (failed_) hooks_.agree = nullptr;
  calls_made_.notify_all();
  return busy_ > 0;
}

void Relay::make_call(const std::function<void()>& call) {
  try {
    call();
  } catch (const std::exception&) {
    failed_ = true;
    error_ = std::make_exception_ptr(RankLocalError(current_error()));
  }
}

}  // namespace betwixt
