#include "engine/dispatcher.hpp"

#include <chrono>

namespace betwixt {

Dispatcher::Dispatcher(Communicator ranks, StopMonitor& monitor, IndexRange stock,
                       std::uint64_t takers, std::uint64_t grain)
    : ranks_(std::move(ranks)),
      monitor_(monitor),
      takers_(takers),
      grain_(grain),
      stock_(ranks_.root() ? stock : IndexRange()) {}

IndexRange Dispatcher::take(std::uint64_t wanted) {
  if (ranks_.root()) return from_stock(wanted);
  std::unique_lock lock(mutex_);
  requests_.push_back(wanted);
  if (std::this_thread::get_id() == main_thread_) {
    lock.unlock();
    attend_until([&] { return !grants_.empty(); });
    lock.lock();
  } else {
    woken_ = true;
    attention_.notify_one();
    // After a failure of the main thread, no answer comes.
    granted_.wait(lock, [&] { return !grants_.empty() || parted_; });
    if (grants_.empty()) return {};
  }
  const IndexRange granted = grants_.front();
  grants_.pop_front();
  return granted;
}

IndexRange Dispatcher::from_stock(std::uint64_t wanted) {
  if (monitor_.stop_request() != StopRequest::none) return {};
  const std::scoped_lock lock(mutex_);
  // Ranges shrink towards the end, so that all finish together.
  const std::uint64_t fair = std::min(wanted, stock_.size() / (4 * takers_));
  return stock_.take(std::max<std::uint64_t>(fair / grain_, 1) * grain_);
}

void Dispatcher::attend(bool now) {
  if (!monitor_.poll(now) || ranks_.size() == 1) return;
  std::unique_lock lock(mutex_);
  const std::deque<std::uint64_t> requests = std::exchange(requests_, {});
  lock.unlock();
  for (const std::uint64_t wanted : requests) {
    const std::uint64_t finished = finished_;
    send(0, Kind::request, wanted, finished - std::exchange(reported_, finished));
    ++unanswered_;
  }
  while (const std::optional<Transport::Message> message = ranks_.receive()) handle(*message);
  if (const StopRequest stop_request = monitor_.stop_request(); stop_request > told_ && !parted_) {
    told_ = stop_request;
    tell_others(Kind::stop_request, static_cast<std::uint64_t>(stop_request));
  }
}

void Dispatcher::handle(const Transport::Message& message) {
  const auto [kind, a, b] = message.words;
  switch (Kind{kind}) {
    case Kind::request: {
      finished_ += b;
      const IndexRange granted = from_stock(a);
      return send(message.rank, Kind::grant, granted.first, granted.end);
    }
    case Kind::grant: {
      --unanswered_;
      const std::scoped_lock lock(mutex_);
      grants_.push_back({a, b});
      return granted_.notify_one();
    }
    case Kind::stop_request:
      if (!ranks_.root()) told_ = std::max(told_, StopRequest{a});
      return monitor_.raise(StopRequest{a});
    case Kind::leaving:
      ++leaving_;
      return;
    case Kind::farewell:
      return part();
    case Kind::gone:
      ++gone_;
  }
}

void Dispatcher::attend_until(const std::function<bool()>& done) {
  using namespace std::chrono_literals;
  try {
    for (attend(true); !done(); attend(true)) {
      // MPI would spin while it waits, on a core that a worker needs.
      const bool serves = ranks_.root() && ranks_.size() > 1;
      const auto nap = unanswered_ > 0 || parted_ ? 200us : serves ? 500us : 2000us;
      std::unique_lock lock(mutex_);
      attention_.wait_for(lock, nap, [&] { return std::exchange(woken_, false); });
    }
  } catch (...) {
    monitor_.raise(StopRequest::cancel);
    part();
    throw;
  }
}

void Dispatcher::wake() {
  const std::scoped_lock lock(mutex_);
  woken_ = true;
  attention_.notify_one();
}

void Dispatcher::part() {
  const std::scoped_lock lock(mutex_);
  parted_ = true;
  granted_.notify_all();
}

/// A rank that has ended listens until all have, since it may yet have to stop the others. Each
/// side then sends a last message, so that none is left under way.
IndexRange Dispatcher::close() {
  if (ranks_.size() == 1) return stock_;
  if (ranks_.root()) {
    attend_until([&] { return leaving_ + 1 == ranks_.size(); });
    part();
    tell_others(Kind::farewell);
    attend_until([&] { return gone_ + 1 == ranks_.size(); });
  } else {
    send(0, Kind::leaving);
    attend_until([&] { return parted_; });
    send(0, Kind::gone);
  }
  return stock_;
}

void Dispatcher::send(std::size_t rank, Kind kind, std::uint64_t a, std::uint64_t b) const {
  ranks_.send({rank, {static_cast<std::uint64_t>(kind), a, b}});
}

/// The root tells all, and any other rank tells the root.
void Dispatcher::tell_others(Kind kind, std::uint64_t word) const {
  if (!ranks_.root()) return send(0, kind, word);
  for (std::size_t rank = 1; rank < ranks_.size(); ++rank) send(rank, kind, word);
}

}  // namespace betwixt
