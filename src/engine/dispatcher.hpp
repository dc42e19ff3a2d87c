// Hands out numbered pieces of work on demand, and spreads stop requests to all ranks.
//
// The root holds the unassigned pieces. A consumer asks only when it is idle, so no piece is queued
// behind a busy consumer while another has no work. One-sided MPI counters would save the root from
// answering, but over TCP they stall for as long as the root computes.
//
// A slow consumer gets fewer pieces, and none near the end. Once a consumer of the usual speed has
// run out of work, the root recalls the pieces that the slow ranks still hold, and deals them
// again. So a request that cannot be met is not refused until all consumers have asked.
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
  /// What a rank's consumers have done on average, and for how long they were busy; see Speeds.
  struct Progress {
    double amount = 0;
    double seconds = 0;
  };
  struct Consumers {
    std::uint64_t total = 1;             ///< over all ranks
    std::uint64_t grain = 1;             ///< the fewest pieces at a time that keep one fully busy
    std::function<Progress()> progress;  ///< of this rank, since the last call

    /// How often each may send to the root.
    [[nodiscard]] double seconds_between_messages() const {
      return std::max(0.2, 5e-4 * static_cast<double>(total));
    }
  };

  /// Construct it on the main thread. `failures` is null for a single process.
  Dispatcher(Communicator ranks, StopMonitor& monitor, IndexRange unassigned, Consumers consumers,
             Speeds& speeds, const FailureDetector* failures);

  /// Asks the root for up to about `wanted` pieces, from any thread, and waits. The range is empty
  /// if no work is left or a stop is requested. Every consumer must ask until then.
  IndexRange take(std::uint64_t wanted);
  /// Whether this rank's consumers must give back all that they hold. They then get no more.
  [[nodiscard]] bool is_recalled() const { return is_recalled_; }
  void give_back(IndexRange pieces);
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
  std::vector<IndexRange> close();

 private:
  /// A message's first word.
  enum class Kind : std::uint64_t {
    request,
    grant,
    recall,
    given_back,
    report,
    stop_request,
    idle,
    shutdown,
    shutdown_ack
  };
  /// A message for the root that a consumer has left for the main thread to send.
  struct Queued {
    Kind kind;
    std::uint64_t a;
    std::uint64_t b;
  };
  struct Request {
    std::size_t rank;
    std::uint64_t wanted;
  };

  /// The root handles a message to itself at once.
  void send(std::size_t rank, Kind kind, std::uint64_t a = 0, std::uint64_t b = 0,
            std::uint64_t c = 0);
  void announce(Kind kind, std::uint64_t word = 0);
  void handle(const Transport::Message& message);
  void report_progress();
  void answer_requests();
  void recall_from_slow_ranks();
  void stop_sending();
  IndexRange take_unassigned(Request request);
  [[nodiscard]] bool some_rank_is_silent() const {
    return failures_ != nullptr && failures_->has_found_silence();
  }

  Communicator ranks_;
  StopMonitor& monitor_;
  Consumers consumers_;
  const FailureDetector* failures_;
  std::thread::id main_thread_ = std::this_thread::get_id();
  std::atomic<std::uint64_t> finished_ = 0;
  std::atomic<bool> is_recalled_ = false;

  /// For the main thread alone.
  std::uint64_t reported_ = 0;
  Stopwatch since_report_;
  StopRequest announced_ = StopRequest::none;
  std::size_t unanswered_ = 0;
  Stopwatch since_request_;
  std::vector<Request> waiting_;  ///< on the root
  std::size_t idle_ranks_ = 0;
  std::size_t shutdown_acks_ = 0;

  std::mutex mutex_;                   ///< guards the members below
  std::condition_variable granted_;    ///< wakes the takers
  std::condition_variable wake_main_;  ///< wakes the main thread
  Speeds& speeds_;                     ///< written only by the main thread
  std::vector<bool> recalled_;         ///< by rank; written only by the root's main thread
  std::vector<IndexRange> unassigned_;
  std::uint64_t unassigned_count_ = 0;
  std::vector<Queued> queued_;
  std::deque<IndexRange> grants_;
  bool woken_ = false;
  bool closed_ = false;  ///< no more grants come; written only by the main thread
};

}  // namespace betwixt
