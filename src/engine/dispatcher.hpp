// Hands out numbered pieces of work on demand, and spreads stop requests to all ranks.
//
// The root holds the unassigned pieces. A consumer asks only when it is idle, so no piece is queued
// behind a busy consumer while another has no work. One-sided MPI counters would save the root from
// answering, but over TCP they stall for as long as the root computes.
//
// A slow consumer gets fewer pieces, and none near the end. If all others are idle and still wait
// for it, the root cancels its pieces, so that they can be dealt again. That is a recall.
#pragma once

#include <condition_variable>
#include <deque>
#include <thread>

#include "engine/communicator.hpp"
#include "engine/speeds.hpp"
#include "engine/stop_monitor.hpp"
#include "engine/units.hpp"

namespace betwixt {

/// A consumer is whatever asks for pieces: a worker, or a whole team.
class Dispatcher {
 public:
  struct Consumers {
    std::uint64_t total = 1;  ///< over all ranks
    std::uint64_t grain = 1;  ///< the fewest pieces at a time that keep one fully busy
    bool may_recall = false;
    /// Returns the progress of one of this rank's consumers since the last call; see Speeds.
    std::function<double()> progress;

    /// How often each may send to the root.
    [[nodiscard]] double seconds_between_messages() const {
      return std::max(0.2, 5e-4 * static_cast<double>(total));
    }
  };

  /// Construct it on the main thread. `failures` is null for a single process.
  Dispatcher(Communicator ranks, StopMonitor& monitor, IndexRange unassigned, Consumers consumers,
             Speeds& speeds, const FailureDetector* failures);

  /// Asks the root for up to about `wanted` pieces, from any thread, and waits. The range is empty
  /// if no work is left for this consumer or a stop is requested.
  IndexRange take(std::uint64_t wanted);
  void count_finished(std::uint64_t pieces) { finished_ += pieces; }
  /// On the root, this includes the pieces that other ranks have reported.
  [[nodiscard]] std::uint64_t finished() const { return finished_; }

  /// Polls the stop monitor, and sends and handles messages. Main thread only, as is all below.
  void poll(bool now = false);
  /// Polls until done() is true. A thread that makes it true must call wake().
  void poll_until(const std::function<bool()>& done);
  void wake();
  /// Collective, after this rank's consumers have ended. The root gets the unassigned pieces. If a
  /// rank is silent, it returns without waiting for the others.
  IndexRange close();
  /// On the root: if there was a recall, the ranks that were slow then.
  [[nodiscard]] const std::vector<std::size_t>& recalled() const { return recalled_; }

 private:
  /// A message's first word.
  enum class Kind : std::uint64_t {
    request,
    grant,
    report,
    stop_request,
    idle,
    shutdown,
    shutdown_ack
  };

  void send(std::size_t rank, Kind kind, std::uint64_t a = 0, std::uint64_t b = 0,
            std::uint64_t c = 0) const;
  void announce(Kind kind, std::uint64_t word = 0) const;
  void handle(const Transport::Message& message);
  void report_progress();
  void recall_if_only_slow_ranks_work();
  void stop_sending();
  IndexRange take_unassigned(std::size_t rank, std::uint64_t wanted);
  [[nodiscard]] bool all_are_idle() const {
    return std::find(idle_.begin(), idle_.end(), false) == idle_.end();
  }
  [[nodiscard]] bool some_rank_is_silent() const {
    return failures_ != nullptr && failures_->has_found_silence();
  }

  Communicator ranks_;
  StopMonitor& monitor_;
  Consumers consumers_;
  const FailureDetector* failures_;
  std::thread::id main_thread_ = std::this_thread::get_id();
  std::atomic<std::uint64_t> finished_ = 0;

  /// For the main thread alone.
  std::uint64_t reported_ = 0;
  Stopwatch since_report_;
  StopRequest announced_ = StopRequest::none;
  std::size_t unanswered_ = 0;
  std::vector<bool> idle_;  ///< by rank; a rank other than the root knows only its own
  Stopwatch since_last_idle_;
  std::vector<std::size_t> recalled_;
  std::size_t shutdown_acks_ = 0;

  std::mutex mutex_;                   ///< guards the members below
  std::condition_variable granted_;    ///< wakes the takers
  std::condition_variable wake_main_;  ///< wakes the main thread
  Speeds& speeds_;                     ///< written only by the main thread
  IndexRange unassigned_;
  std::deque<std::uint64_t> requests_;  ///< not yet sent to the root
  std::deque<IndexRange> grants_;
  bool woken_ = false;
  bool closed_ = false;  ///< no more grants come; written only by the main thread
};

}  // namespace betwixt
