// Hands out numbered pieces of work on demand, and spreads stop requests to all ranks.
//
// The root holds the unassigned pieces. A consumer asks only when it is idle, so no piece is queued
// behind a busy consumer while another has no work. One-sided MPI counters would save the root from
// answering, but over TCP they stall for as long as the root computes.
#pragma once

#include <condition_variable>
#include <deque>
#include <thread>

#include "engine/communicator.hpp"
#include "engine/stop_monitor.hpp"
#include "engine/units.hpp"

namespace betwixt {

/// A consumer is whatever asks for pieces: a worker, or a whole team.
class Dispatcher {
 public:
  /// Construct it on the main thread. `consumers` is the total over all `ranks`. A consumer needs
  /// at least `grain` pieces at a time to be fully busy.
  Dispatcher(Communicator ranks, StopMonitor& monitor, IndexRange unassigned,
             std::uint64_t consumers, std::uint64_t grain);

  /// Asks the root for up to about `wanted` pieces, from any thread, and waits. The range is empty
  /// if no work is left or a stop is requested.
  IndexRange take(std::uint64_t wanted);
  void count_finished(std::uint64_t pieces) { finished_ += pieces; }
  /// On the root, this includes the pieces that other ranks have reported.
  [[nodiscard]] std::uint64_t finished() const { return finished_; }

  /// Polls the stop monitor, and sends and handles messages. Main thread only, as is all below.
  void poll(bool now = false);
  /// Polls until done() is true. A thread that makes it true must call wake().
  void poll_until(const std::function<bool()>& done);
  void wake();
  /// Collective, after this rank's consumers have ended. The root gets the unassigned pieces.
  IndexRange close();

 private:
  /// A message's first word.
  enum class Kind : std::uint64_t { request, grant, stop_request, idle, shutdown, shutdown_ack };

  void send(std::size_t rank, Kind kind, std::uint64_t a = 0, std::uint64_t b = 0) const;
  void announce(Kind kind, std::uint64_t word = 0) const;
  void handle(const Transport::Message& message);
  void stop_sending();
  IndexRange take_unassigned(std::uint64_t wanted);

  Communicator ranks_;
  StopMonitor& monitor_;
  std::uint64_t consumers_;
  std::uint64_t grain_;
  std::thread::id main_thread_ = std::this_thread::get_id();
  std::atomic<std::uint64_t> finished_ = 0;

  /// For the main thread alone.
  std::uint64_t reported_ = 0;
  StopRequest announced_ = StopRequest::none;
  std::size_t unanswered_ = 0;
  std::size_t idle_ranks_ = 0;
  std::size_t shutdown_acks_ = 0;

  std::mutex mutex_;                   ///< guards the members below
  std::condition_variable granted_;    ///< wakes the takers
  std::condition_variable wake_main_;  ///< wakes the main thread
  IndexRange unassigned_;
  std::deque<std::uint64_t> requests_;  ///< not yet sent to the root
  std::deque<IndexRange> grants_;
  bool woken_ = false;
  bool closed_ = false;  ///< no more grants come; written only by the main thread
};

}  // namespace betwixt
