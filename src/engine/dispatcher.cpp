#include "engine/dispatcher.hpp"

#include <bit>
#include <chrono>

namespace betwixt {

Dispatcher::Dispatcher(Communicator ranks, StopMonitor& monitor, IndexRange unassigned,
                       Consumers consumers, Speeds& speeds, const FailureDetector* failures)
    : ranks_(std::move(ranks)),
      monitor_(monitor),
      consumers_(std::move(consumers)),
      failures_(failures),
      idle_(ranks_.size()),
      speeds_(speeds),
      unassigned_(ranks_.root() ? unassigned : IndexRange()) {}

IndexRange Dispatcher::take(std::uint64_t wanted) {
  if (ranks_.root()) return take_unassigned(0, wanted);
  std::unique_lock lock(mutex_);
  requests_.push_back(wanted);
  if (std::this_thread::get_id() == main_thread_) {
    lock.unlock();
    poll_until([&] { return !grants_.empty() || closed_; });
    lock.lock();
  } else {
    woken_ = true;
    wake_main_.notify_one();
    granted_.wait(lock, [&] { return !grants_.empty() || closed_; });
  }
  // If the main thread has failed or a rank is silent, no grant will come.
  if (grants_.empty()) return {};
  const IndexRange granted = grants_.front();
  grants_.pop_front();
  return granted;
}

IndexRange Dispatcher::take_unassigned(std::size_t rank, std::uint64_t wanted) {
  if (monitor_.stop_request() != StopRequest::none) return {};
  const std::scoped_lock lock(mutex_);
  const double speed = speeds_.relative(rank);
  const double for_each =
      static_cast<double>(unassigned_.size()) / static_cast<double>(consumers_.total);
  const std::uint64_t grain = consumers_.grain;
  // The others would probably finish all the rest before this consumer finished one step.
  if (speeds_.is_slow(rank) && for_each / static_cast<double>(grain) + 1 < 1.5 / speed) return {};
  // Ranges shrink towards the end, so that all consumers finish together.
  const std::uint64_t fair = std::min(wanted, static_cast<std::uint64_t>(for_each * speed / 4));
  return unassigned_.take(std::max<std::uint64_t>(fair / grain, 1) * grain);
}

void Dispatcher::poll(bool now) {
  if (!monitor_.poll(now) || ranks_.size() == 1) return;
  if (some_rank_is_silent()) return stop_sending();
  std::unique_lock lock(mutex_);
  const std::deque<std::uint64_t> requests = std::exchange(requests_, {});
  lock.unlock();
  for (const std::uint64_t wanted : requests) {
    send(0, Kind::request, wanted);
    ++unanswered_;
  }
  if (since_report_.seconds() >= consumers_.seconds_between_messages()) report_progress();
  while (const std::optional<Transport::Message> message = ranks_.receive()) handle(*message);
  if (ranks_.root()) recall_if_only_slow_ranks_work();
  if (const StopRequest stop_request = monitor_.stop_request();
      stop_request > announced_ && !closed_) {
    announced_ = stop_request;
    announce(Kind::stop_request, static_cast<std::uint64_t>(stop_request));
  }
}

void Dispatcher::report_progress() {
  const double seconds = std::exchange(since_report_, Stopwatch()).seconds();
  const double progress = consumers_.progress();
  if (ranks_.root()) {
    const std::scoped_lock lock(mutex_);
    if (!idle_[0]) speeds_.report(0, progress, seconds);
    return speeds_.update_median();
  }
  if (idle_[ranks_.rank()]) return;
  const std::uint64_t finished = finished_;
  send(0, Kind::report, finished - std::exchange(reported_, finished),
       std::bit_cast<std::uint64_t>(progress), std::bit_cast<std::uint64_t>(seconds));
}

void Dispatcher::recall_if_only_slow_ranks_work() {
  if (!consumers_.may_recall || monitor_.stop_request() != StopRequest::none ||
      since_last_idle_.seconds() < 0.1 || all_are_idle())
    return;
  std::vector<std::size_t> slow;
  for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
    if (speeds_.is_slow(rank)) {
      slow.push_back(rank);
    } else if (!idle_[rank]) {
      return;
    }
  }
  if (slow.size() == ranks_.size()) return;
  recalled_ = std::move(slow);
  monitor_.raise(StopRequest::cancel);
}

void Dispatcher::handle(const Transport::Message& message) {
  const auto [kind, a, b, c] = message.words;
  switch (Kind{kind}) {
    case Kind::request: {
      const IndexRange granted = take_unassigned(message.rank, a);
      return send(message.rank, Kind::grant, granted.first, granted.end);
    }
    case Kind::grant: {
      --unanswered_;
      const std::scoped_lock lock(mutex_);
      grants_.push_back({a, b});
      return granted_.notify_one();
    }
    case Kind::report: {
      finished_ += a;
      const std::scoped_lock lock(mutex_);
      return speeds_.report(message.rank, std::bit_cast<double>(b), std::bit_cast<double>(c));
    }
    case Kind::stop_request:
      if (!ranks_.root()) announced_ = std::max(announced_, StopRequest{a});
      return monitor_.raise(StopRequest{a});
    case Kind::idle:
      idle_[message.rank] = true;
      since_last_idle_ = Stopwatch();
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
  idle_[ranks_.rank()] = true;
  since_last_idle_ = Stopwatch();
  const auto await = [&](const std::function<bool()>& done) {
    poll_until([&] { return done() || some_rank_is_silent(); });
  };
  if (ranks_.root()) {
    await([&] { return all_are_idle(); });
    stop_sending();
    announce(Kind::shutdown);
    await([&] { return shutdown_acks_ + 1 == ranks_.size(); });
  } else {
    send(0, Kind::idle);
    await([&] { return closed_; });
    send(0, Kind::shutdown_ack);
  }
  return unassigned_;
}

void Dispatcher::send(std::size_t rank, Kind kind, std::uint64_t a, std::uint64_t b,
                      std::uint64_t c) const {
  ranks_.send({rank, {static_cast<std::uint64_t>(kind), a, b, c}});
}

/// The root sends to all other ranks, and any other rank sends to the root.
void Dispatcher::announce(Kind kind, std::uint64_t word) const {
  if (!ranks_.root()) return send(0, kind, word);
  for (std::size_t rank = 1; rank < ranks_.size(); ++rank) send(rank, kind, word);
}

}  // namespace betwixt
