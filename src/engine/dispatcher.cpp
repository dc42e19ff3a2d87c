#include "engine/dispatcher.hpp"

#include <chrono>

namespace betwixt {

Dispatcher::Dispatcher(Communicator ranks, StopMonitor& monitor, IndexRange unassigned,
                       std::uint64_t consumers, std::uint64_t grain)
    : ranks_(std::move(ranks)),
      monitor_(monitor),
      consumers_(consumers),
      grain_(grain),
      unassigned_(ranks_.root() ? unassigned : IndexRange()) {}

IndexRange Dispatcher::take(std::uint64_t wanted) {
  if (ranks_.root()) return take_unassigned(wanted);
  std::unique_lock lock(mutex_);
  requests_.push_back(wanted);
  if (std::this_thread::get_id() == main_thread_) {
    lock.unlock();
    poll_until([&] { return !grants_.empty(); });
    lock.lock();
  } else {
    woken_ = true;
    wake_main_.notify_one();
    // If the main thread has failed, no grant will come.
    granted_.wait(lock, [&] { return !grants_.empty() || closed_; });
    if (grants_.empty()) return {};
  }
  const IndexRange granted = grants_.front();
  grants_.pop_front();
  return granted;
}

IndexRange Dispatcher::take_unassigned(std::uint64_t wanted) {
  if (monitor_.stop_request() != StopRequest::none) return {};
  const std::scoped_lock lock(mutex_);
  // Ranges shrink towards the end, so that all consumers finish together.
  const std::uint64_t fair = std::min(wanted, unassigned_.size() / (4 * consumers_));
  return unassigned_.take(std::max<std::uint64_t>(fair / grain_, 1) * grain_);
}

void Dispatcher::poll(bool now) {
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
  if (const StopRequest stop_request = monitor_.stop_request();
      stop_request > announced_ && !closed_) {
    announced_ = stop_request;
    announce(Kind::stop_request, static_cast<std::uint64_t>(stop_request));
  }
}

void Dispatcher::handle(const Transport::Message& message) {
  const auto [kind, a, b] = message.words;
  switch (Kind{kind}) {
    case Kind::request: {
      finished_ += b;
      const IndexRange granted = take_unassigned(a);
      return send(message.rank, Kind::grant, granted.first, granted.end);
    }
    case Kind::grant: {
      --unanswered_;
      const std::scoped_lock lock(mutex_);
      grants_.push_back({a, b});
      return granted_.notify_one();
    }
    case Kind::stop_request:
      if (!ranks_.root()) announced_ = std::max(announced_, StopRequest{a});
      return monitor_.raise(StopRequest{a});
    case Kind::idle:
      ++idle_ranks_;
      return;
    case Kind::shutdown:
      return stop_sending();
    case Kind::shutdown_ack:
      ++shutdown_acks_;
  }
}

void Dispatcher::poll_until(const std::function<bool()>& done) {
  using namespace std::chrono_literals;
  try {
    for (poll(true); !done(); poll(true)) {
      // Sleep between polls: a blocking MPI call would spin on a core that a worker needs.
      const bool serves = ranks_.root() && ranks_.size() > 1;
      const auto timeout = unanswered_ > 0 || closed_ ? 200us : serves ? 500us : 2000us;
      std::unique_lock lock(mutex_);
      wake_main_.wait_for(lock, timeout, [&] { return std::exchange(woken_, false); });
    }
  } catch (...) {
    monitor_.raise(StopRequest::cancel);
    stop_sending();
    throw;
  }
}

void Dispatcher::wake() {
  const std::scoped_lock lock(mutex_);
  woken_ = true;
  wake_main_.notify_one();
}

void Dispatcher::stop_sending() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
  granted_.notify_all();
}

/// An idle rank keeps polling until all ranks are idle, since it may still have to pass on a stop
/// request. The shutdown and its acknowledgement then ensure that no message is left in flight.
IndexRange Dispatcher::close() {
  if (ranks_.size() == 1) return unassigned_;
  if (ranks_.root()) {
    poll_until([&] { return idle_ranks_ + 1 == ranks_.size(); });
    stop_sending();
    announce(Kind::shutdown);
    poll_until([&] { return shutdown_acks_ + 1 == ranks_.size(); });
  } else {
    send(0, Kind::idle);
    poll_until([&] { return closed_; });
    send(0, Kind::shutdown_ack);
  }
  return unassigned_;
}

void Dispatcher::send(std::size_t rank, Kind kind, std::uint64_t a, std::uint64_t b) const {
  ranks_.send({rank, {static_cast<std::uint64_t>(kind), a, b}});
}

/// The root sends to all other ranks, and any other rank sends to the root.
void Dispatcher::announce(Kind kind, std::uint64_t word) const {
  if (!ranks_.root()) return send(0, kind, word);
  for (std::size_t rank = 1; rank < ranks_.size(); ++rank) send(rank, kind, word);
}

}  // namespace betwixt
