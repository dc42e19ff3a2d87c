// The main thread of each rank does no units: it talks to the other ranks and calls the watcher, so
// that neither waits for a long unit. One-sided counters would spare the root's answers, but over
// TCP they stall for as long as the root computes.
#include "engine/dispatcher.hpp"

#include <atomic>
#include <chrono>

#include "support/stopwatch.hpp"

namespace betwixt {
namespace {

using namespace std::chrono_literals;

struct Stretch {
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  [[nodiscard]] std::uint64_t size() const { return end - first; }
};

/// One rank's side of the work. The root starts with all positions in stock. Any other rank asks
/// for more as soon as its stock is taken, so the answer comes while its workers are still busy.
class Dispatcher {
 public:
  Dispatcher(const Communicator& world, const Dispatch& job)
      : world_(world),
        job_(job),
        stretch_seconds_(std::max(0.02, 5e-4 * static_cast<double>(world.size()))),
        stock_(world.root() ? Stretch{job.first, job.end} : Stretch()),
        more_to_come_(!world.root()),
        working_(job.workers),
        pace_{job.first} {}

  /// A worker that is `alone` is the main thread too.
  void work(unsigned worker, bool alone) {
    std::uint64_t wanted = 1;
    for (Stretch stretch; (stretch = take(wanted)).size() > 0;) {
      const Stopwatch watch;
      guard([&] {
        for (std::uint64_t at = stretch.first; at < stretch.end; ++at) job_.work(worker, at);
      });
      // The next stretch should last long enough to be worth a message.
      const double seconds = watch.seconds();
      const auto size = static_cast<double>(stretch.size());
      wanted = static_cast<std::uint64_t>(
          std::clamp(size * stretch_seconds_ / (seconds + 1e-9), 1.0, 2 * size));
      record(stretch.size(), seconds, wanted);
      if (alone && should_pause()) close();
    }
    const std::scoped_lock lock(mutex_);
    if (--working_ == 0) attention_.notify_one();
  }

  /// The root's main thread. A request has the positions wanted, or 0 to pause all ranks, and the
  /// positions finished since the last one. An empty answer is the last.
  void serve() {
    for (std::size_t asking = world_.size() - 1;;) {
      if (should_pause()) close();
      while (const auto request = asking > 0 ? world_.receive() : std::nullopt) {
        const auto [wanted, finished] = request->words;
        if (wanted == 0) close();
        record(finished, 0, 1);
        const Stretch granted = take(wanted, job_.workers);
        world_.send({request->rank, {granted.first, granted.end}});
        if (granted.size() == 0) --asking;
      }
      std::unique_lock lock(mutex_);
      if (attention_.wait_for(lock, asking > 0 ? 1ms : 2ms,
                              [&] { return asking == 0 && working_ == 0; }))
        return;
    }
  }

  /// The main thread of any other rank.
  void ask() {
    for (std::uint64_t reported = job_.first;;) {
      const bool pause = should_pause();
      std::unique_lock lock(mutex_);
      if (!attention_.wait_for(lock, 2ms, [&] { return stock_.size() == 0; })) continue;
      const Transport::Message request{
          0, {pause ? 0 : last_wanted_ * job_.workers, pace_.done - reported}};
      reported = pace_.done;
      lock.unlock();
      world_.send(request);
      // MPI would spin while it waits, on a core that a worker needs.
      std::optional<Transport::Message> answer;
      while (!(answer = world_.receive())) std::this_thread::sleep_for(250us);
      lock.lock();
      stock_ = {answer->words[0], answer->words[1]};
      more_to_come_ = stock_.size() > 0;
      stocked_.notify_all();
      if (!more_to_come_) return;
    }
  }

  /// Hands out nothing more, but for the very first position. Only the root may do so in an orderly
  /// pause, since any other rank has promised to finish its stock.
  void close() {
    const std::scoped_lock lock(mutex_);
    stock_.end = std::min(stock_.end, std::max(stock_.first, job_.first + 1));
    more_to_come_ = false;
    stocked_.notify_all();
  }

  /// Collective, once the workers have returned.
  Pace finish() {
    world_.together([&] {
      if (error_) std::rethrow_exception(error_);
    });
    pace_.done = stock_.first;
    world_.broadcast(pace_.done);
    return pace_;
  }

 private:
  /// Empty once there is no more.
  Stretch take(std::uint64_t wanted, unsigned for_workers = 1) {
    std::unique_lock lock(mutex_);
    stocked_.wait(lock, [&] { return stock_.size() > 0 || !more_to_come_; });
    // Stretches shrink towards the end, so that all finish together.
    const std::uint64_t fair =
        world_.root() ? stock_.size() * for_workers / (4 * world_.size() * job_.workers) + 1
                      : wanted;
    const std::uint64_t first = stock_.first;
    stock_.first += std::min({wanted, fair, stock_.size()});
    if (stock_.size() == 0) attention_.notify_one();
    return {first, stock_.first};
  }

  void record(std::uint64_t finished, double seconds, std::uint64_t wanted) {
    const std::scoped_lock lock(mutex_);
    pace_ = {pace_.done + finished, std::max(pace_.longest_step, seconds)};
    last_wanted_ = wanted;
  }

  /// Keeps the first error for finish(). After one, nothing more is run.
  template <class Action>
  void guard(const Action& act) {
    if (failed_) return;
    try {
      act();
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  bool should_pause() {
    std::unique_lock lock(mutex_);
    const Pace pace = pace_;
    lock.unlock();
    guard([&] { paused_ = job_.pause(pace) || paused_; });
    return paused_ || failed_;
  }

  const Communicator& world_;
  const Dispatch& job_;
  double stretch_seconds_;
  bool paused_ = false;  ///< for the main thread alone
  std::atomic<bool> failed_ = false;
  std::exception_ptr error_;

  std::mutex mutex_;                   ///< guards all below
  std::condition_variable stocked_;    ///< wakes the workers
  std::condition_variable attention_;  ///< wakes the main thread
  Stretch stock_;
  bool more_to_come_;
  unsigned working_;
  std::uint64_t last_wanted_ = 1;
  Pace pace_;
};

}  // namespace

Pace dispatch(const Communicator& world, Crew& crew, const Dispatch& job) {
  Dispatcher dispatcher(world, job);
  if (world.size() == 1 && job.workers == 1) {
    dispatcher.work(0, true);
    return dispatcher.finish();
  }
  crew.run(job.workers + 1, [&](unsigned thread) {
    if (thread > 0) return dispatcher.work(thread - 1, false);
    try {
      world.root() ? dispatcher.serve() : dispatcher.ask();
    } catch (...) {
      dispatcher.close();
      throw;
    }
  });
  return dispatcher.finish();
}

}  // namespace betwixt
