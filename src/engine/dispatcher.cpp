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
      speeds_(speeds),
      recalled_(ranks_.size()) {
  if (!ranks_.root() || unassigned.empty()) return;
  unassigned_.push_back(unassigned);
  unassigned_count_ = unassigned.size();
}

IndexRange Dispatcher::take(std::uint64_t wanted) {
  if (ranks_.root()) {
    const IndexRange granted = take_unassigned({0, wanted});
    if (!granted.empty() || ranks_.size() == 1) return granted;
  }
  std::unique_lock lock(mutex_);
  queued_.push_back({Kind::request, wanted, 0});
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

void Dispatcher::give_back(IndexRange pieces) {
  const std::scoped_lock lock(mutex_);
  if (!pieces.empty()) queued_.push_back({Kind::given_back, pieces.first, pieces.end});
}

IndexRange Dispatcher::take_unassigned(Request request) {
  const std::scoped_lock lock(mutex_);
  if (unassigned_.empty() || recalled_[request.rank] ||
      monitor_.stop_request() != StopRequest::none)
    return {};
  const double speed = speeds_.relative(request.rank);
  const double for_each =
      static_cast<double>(unassigned_count_) / static_cast<double>(consumers_.total);
  const std::uint64_t grain = consumers_.grain;
  // The others would probably finish all the rest before this consumer finished one step.
  if (speeds_.is_slow(request.rank) && for_each / static_cast<double>(grain) + 1 < 1.5 / speed)
    return {};
  // Ranges shrink towards the end, so that all consumers finish together.
  const std::uint64_t fair =
      std::min(request.wanted, static_cast<std::uint64_t>(for_each * speed / 4));
  const IndexRange taken =
      unassigned_.back().take(std::max<std::uint64_t>(fair / grain, 1) * grain);
  if (unassigned_.back().empty()) unassigned_.pop_back();
  unassigned_count_ -= taken.size();
  return taken;
}

void Dispatcher::poll(bool now) {
  if (!monitor_.poll(now) || ranks_.size() == 1) return;
  if (some_rank_is_silent()) return stop_sending();
  std::unique_lock lock(mutex_);
  const std::vector<Queued> queued = std::exchange(queued_, {});
  lock.unlock();
  for (const auto [kind, a, b] : queued) {
    send(0, kind, a, b);
    if (kind != Kind::request) continue;
    ++unanswered_;
    since_request_ = Stopwatch();
  }
  if (since_report_.seconds() >= consumers_.seconds_between_messages()) report_progress();
  while (const std::optional<Transport::Message> message = ranks_.receive()) handle(*message);
  if (ranks_.root()) answer_requests();
  if (const StopRequest stop_request = monitor_.stop_request();
      stop_request > announced_ && !closed_) {
    announced_ = stop_request;
    announce(Kind::stop_request, static_cast<std::uint64_t>(stop_request));
  }
}

void Dispatcher::report_progress() {
  since_report_ = Stopwatch();
  const Progress progress = consumers_.progress();
  if (progress.seconds > 0) {
    const std::uint64_t finished = ranks_.root() ? 0 : finished_.load();
    send(0, Kind::report, finished - std::exchange(reported_, finished),
         std::bit_cast<std::uint64_t>(progress.amount),
         std::bit_cast<std::uint64_t>(progress.seconds));
  }
  const std::scoped_lock lock(mutex_);
  if (ranks_.root()) speeds_.update_median();
}

void Dispatcher::answer_requests() {
  std::erase_if(waiting_, [&](Request request) {
    const IndexRange granted = take_unassigned(request);
    if (!granted.empty()) send(request.rank, Kind::grant, granted.first, granted.end);
    return !granted.empty();
  });
  if (waiting_.size() == consumers_.total || monitor_.stop_request() != StopRequest::none) {
    for (const Request request : std::exchange(waiting_, {})) send(request.rank, Kind::grant);
  } else if (std::ranges::any_of(waiting_, [&](Request request) {
               return !speeds_.is_slow(request.rank) && !recalled_[request.rank];
             })) {
    recall_from_slow_ranks();
  }
}

void Dispatcher::recall_from_slow_ranks() {
  for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
    if (recalled_[rank] || !speeds_.is_slow(rank)) continue;
    send(rank, Kind::recall);
    const std::scoped_lock lock(mutex_);
    recalled_[rank] = true;
  }
}

void Dispatcher::handle(const Transport::Message& message) {
  const auto [kind, a, b, c] = message.words;
  switch (Kind{kind}) {
    case Kind::request:
      return waiting_.push_back({message.rank, a});
    case Kind::grant: {
      --unanswered_;
      const std::scoped_lock lock(mutex_);
      grants_.push_back({a, b});
      return granted_.notify_one();
    }
    case Kind::recall:
      is_recalled_ = true;
      return;
    case Kind::given_back: {
      const std::scoped_lock lock(mutex_);
      unassigned_count_ += b - a;
      return unassigned_.push_back({a, b});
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
      const bool expects_answer = closed_ || (unanswered_ > 0 && since_request_.seconds() < 0.02);
      const auto timeout = expects_answer ? 200us : serves ? 500us : 2000us;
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
std::vector<IndexRange> Dispatcher::close() {
  if (ranks_.size() == 1) return unassigned_;
  // Pieces that were given back and the last report must reach the root first.
  poll(true);
  report_progress();
  send(0, Kind::idle);
  const auto await = [&](const std::function<bool()>& done) {
    poll_until([&] { return done() || some_rank_is_silent(); });
  };
  if (ranks_.root()) {
    await([&] { return idle_ranks_ == ranks_.size(); });
    stop_sending();
    announce(Kind::shutdown);
    await([&] { return shutdown_acks_ + 1 == ranks_.size(); });
  } else {
    await([&] { return closed_; });
    send(0, Kind::shutdown_ack);
  }
  return unassigned_;
}

void Dispatcher::send(std::size_t rank, Kind kind, std::uint64_t a, std::uint64_t b,
                      std::uint64_t c) {
  const Transport::Message message{rank, {static_cast<std::uint64_t>(kind), a, b, c}};
  rank == ranks_.rank() ? handle(message) : ranks_.send(message);
}

/// The root sends to all other ranks, and any other rank sends to the root.
void Dispatcher::announce(Kind kind, std::uint64_t word) {
  if (!ranks_.root()) return send(0, kind, word);
  for (std::size_t rank = 1; rank < ranks_.size(); ++rank) send(rank, kind, word);
}

}  // namespace betwixt
