// Hands out numbered pieces of work to the takers of all ranks, as they come free, and tells all
// ranks when any of them wants to stop.
//
// The root holds all that is not handed out. A taker asks only once it is idle, so no piece waits
// behind a busy one while another has none. One-sided counters would spare the root's answers, but
// over TCP they stall for as long as the root computes.
#pragma once

#include <condition_variable>
#include <deque>
#include <thread>

#include "engine/communicator.hpp"
#include "engine/stop_monitor.hpp"
#include "engine/units.hpp"

namespace betwixt {

/// A taker is a worker, or a whole team.
class Dispatcher {
 public:
  /// Made on the main thread. `stock` is for so many `takers` on all `ranks`, each of which is busy
  /// only with at least `grain` pieces.
  Dispatcher(Communicator ranks, StopMonitor& monitor, IndexRange unassigned,
             std::uint64_t consumers, std::uint64_t grain);

  /// For a taker, on any thread. It waits for the root's answer, which is empty once there is no
  /// more or the run is to pause.
  IndexRange take(std::uint64_t wanted);
  void count_finished(std::uint64_t pieces) { finished_ += pieces; }
  /// On the root, that includes what the other ranks have reported.
  [[nodiscard]] std::uint64_t finished() const { return finished_; }

  /// The rest is for the main thread. This looks out, and passes requests, answers and stop
  /// requests on.
  void poll(bool now = false);
  /// Does so until `done`. A thread that makes that true must call wake().
  void poll_until(const std::function<bool()>& done);
  void wake();
  /// Collective, once this rank's takers have ended. Returns what is left, on the root.
  IndexRange close();

 private:
  /// A message's first word.
  enum class Kind : std::uint64_t { request, grant, stop_request, idle, shutdown, shutdown_ack };

  void send(std::size_t rank, Kind kind, std::uint64_t a = 0, std::uint64_t b = 0) const;
  void announce(Kind kind, std::uint64_t word = 0) const;
  void handle(const Transport::Message& message);
  /// No more messages are sent after this.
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

  std::mutex mutex_;                   ///< guards all below
  std::condition_variable granted_;    ///< wakes the takers
  std::condition_variable wake_main_;  ///< wakes the main thread
  IndexRange unassigned_;
  std::deque<std::uint64_t> requests_;  ///< that are still to be sent
  std::deque<IndexRange> grants_;
  bool woken_ = false;
  bool closed_ = false;  ///< changed by the main thread alone
};

}  // namespace betwixt
