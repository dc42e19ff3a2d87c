// The root works like any rank, while a thread of its own answers the others. One-sided counters
// would spare the thread, but over TCP they stall for as long as the root computes.
#include "engine/dispatcher.hpp"

#include <array>
#include <chrono>
#include <exception>
#include <future>
#include <mutex>
#include <thread>

#include "mpi/ranks.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {
namespace {

struct Request {
  std::uint64_t wanted = 1;  ///< 0 asks all ranks to pause
  std::uint64_t finished = 0;
};

struct Stretch {
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  [[nodiscard]] std::uint64_t size() const { return end - first; }
};

class Queue {
 public:
  Queue(const Dispatch& job, std::size_t ranks) : next_(job.first), end_(job.end), ranks_(ranks) {}

  Stretch take(Request request) {
    const std::scoped_lock lock(mutex_);
    finished_ += request.finished;
    if (request.wanted == 0) end_ = next_;
    // Stretches shrink towards the end, so that the ranks finish together.
    const std::uint64_t left = end_ - next_;
    const std::uint64_t size = std::min({request.wanted, left / (4 * ranks_) + 1, left});
    next_ += size;
    return {next_ - size, next_};
  }
  std::uint64_t finished() {
    const std::scoped_lock lock(mutex_);
    return finished_;
  }
  [[nodiscard]] std::uint64_t reached() const { return next_; }

 private:
  std::mutex mutex_;
  std::uint64_t next_;
  std::uint64_t end_;
  std::uint64_t finished_ = 0;
  std::size_t ranks_;
};

/// Does stretches, and sizes the next request to last long enough to be worth a message.
class Worker {
 public:
  Worker(const Dispatch& job, std::size_t ranks)
      : job_(job), stretch_seconds_(std::max(0.02, 5e-4 * static_cast<double>(ranks))) {}

  Request request() {
    return {error_ || job_.pause() ? 0 : wanted_, std::exchange(unreported_, 0)};
  }
  void run(Stretch stretch) {
    const Stopwatch watch;
    try {
      for (std::uint64_t at = stretch.first; at < stretch.end && !error_; ++at) job_.work(at);
    } catch (const std::exception&) {
      error_ = std::current_exception();
    }
    unreported_ += stretch.size();
    const auto size = static_cast<double>(stretch.size());
    wanted_ = static_cast<std::uint64_t>(
        std::clamp(size * stretch_seconds_ / (watch.seconds() + 1e-9), 1.0, 2 * size));
  }
  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  const Dispatch& job_;
  double stretch_seconds_;
  std::uint64_t wanted_ = 1;
  std::uint64_t unreported_ = 0;
  std::exception_ptr error_;
};

using Message = std::array<std::uint64_t, 2>;

void serve(const boost::mpi::communicator& ranks, Queue& queue) {
  for (int working = ranks.size() - 1; working > 0;) {
    // The first probe may only bring the message in.
    auto waiting = ranks.iprobe(boost::mpi::any_source, request_tag);
    if (!waiting) waiting = ranks.iprobe(boost::mpi::any_source, request_tag);
    if (!waiting) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      continue;
    }
    Message message{};
    ranks.recv(waiting->source(), request_tag, message.data(), 2);
    const Stretch stretch = queue.take({message[0], message[1]});
    message = {stretch.first, stretch.end};
    ranks.send(waiting->source(), grant_tag, message.data(), 2);
    if (stretch.size() == 0) --working;
  }
}

/// Asks for each stretch before it starts on the last one, so that it never waits for the answer.
void work_for_root(const boost::mpi::communicator& ranks, Worker& worker) {
  const auto ask = [&] {
    const Request request = worker.request();
    const Message message = {request.wanted, request.finished};
    ranks.send(0, request_tag, message.data(), 2);
  };
  for (ask();;) {
    Message granted{};
    ranks.recv(0, grant_tag, granted.data(), 2);
    if (granted[0] == granted[1]) return;
    ask();
    worker.run({granted[0], granted[1]});
  }
}

}  // namespace

std::uint64_t dispatch(const World& world, const Dispatch& job) {
  Worker worker(job, world.size());
  Queue queue(job, world.size());
  if (world.root()) {
    std::future<void> server;
    if (world.size() > 1) {
      server = std::async(std::launch::async, [&] { serve(world.mpi().all, queue); });
    }
    for (Stretch stretch; (stretch = queue.take(worker.request())).size() > 0;) {
      job.finished(queue.finished());
      worker.run(stretch);
    }
    if (server.valid()) server.get();
  } else {
    work_for_root(world.mpi().all, worker);
  }
  world.together([&] { worker.rethrow(); });
  std::uint64_t reached = queue.reached();
  world.broadcast(reached);
  return reached;
}

}  // namespace betwixt
