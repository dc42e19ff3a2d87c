// The failure detector. The root pings every rank, and each rank answers.
//
// A thread of this class does that while the main thread is busy. The two threads take turns in MPI
// under one lock, since MPI_THREAD_MULTIPLE is slow or missing on many clusters. So the main thread
// must not block in MPI: it starts an operation under lock(), and polls it in wait_until().
#pragma once

#include <mpi.h>

#include <atomic>
#include <cmath>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

#include "engine/failure_detector.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {

class Heartbeat final : public FailureDetector {
 public:
  using Lock = std::unique_lock<std::mutex>;
  /// The ranks of a group, as numbered among all.
  using Members = std::span<const int>;

  /// Construct it before MPI starts, which can wait for a silent rank too.
  Heartbeat(bool is_root, SilenceReport report);
  ~Heartbeat() override;

  /// Collective, under the lock.
  void start();
  /// After start().
  [[nodiscard]] const std::string& host_of(std::size_t rank) const { return hosts_[rank]; }
  /// Collective, before MPI ends.
  void finish();

  /// For calls of MPI. If `members` are given and one of them is out, it recovers instead.
  [[nodiscard]] Lock lock(Members members = {});
  /// For a destructor, or to abort: it neither beats nor recovers.
  [[nodiscard]] Lock only_lock() { return Lock(mutex_); }
  /// Calls `done` under lock(members) until it returns true. If `sleeps`, it leaves the core to
  /// other ranks meanwhile.
  void wait_until(const std::function<bool()>& done, Members members, bool sleeps = false);

  void set_timeout(std::function<double()> timeout) override;
  void set_recovery(std::function<std::string()> recover) override;
  [[nodiscard]] bool suspects_silence() const override { return suspects_silence_; }
  [[nodiscard]] bool has_found_silence() const override { return found_silence_; }
  void send(std::size_t rank, std::span<const std::byte> bytes) override;
  Buffer<std::byte> receive(std::size_t rank) override;

  /// Under the lock. Sends a copy of a short message, and never waits for the receiver.
  void post(std::span<const std::byte> bytes, int rank, int tag, MPI_Comm ranks);

 private:
  /// What the root knows of another rank.
  struct Peer {
    std::optional<double> pinged;  ///< when, if the answer is still to come
    double timeout = INFINITY;     ///< that it asks for
    bool silent = false;
    bool reported = false;  ///< its recovery has sent its first message
    bool finished = false;
  };
  struct Posted {
    Buffer<std::byte> bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void keep_beating();
  /// Under the lock, as are the four below.
  void beat();
  void ping_ranks();
  void answer_root();
  void look_for_silence(double timeout);
  [[nodiscard]] Silence ranks_silent_for(double seconds) const;
  /// The root then handles at most a thousand pings a second.
  [[nodiscard]] double longest_period() const {
    return 1 + 1e-3 * static_cast<double>(hosts_.size());
  }
  [[noreturn]] void recover();
  [[noreturn]] void end_job(Silence silence, const std::string& saved, bool in_mpi = true);

  std::atomic<bool> is_root_;
  SilenceReport report_;
  std::vector<std::string> hosts_;  ///< by rank
  std::atomic<bool> suspects_silence_ = false;
  std::atomic<bool> found_silence_ = false;
  std::atomic<std::uint64_t> locks_taken_ = 0;
  std::atomic<double> last_timeout_ = default_rank_timeout;

  std::mutex mutex_;  ///< guards MPI, and the members down to out_
  MPI_Comm ranks_ = MPI_COMM_NULL;
  std::function<double()> timeout_ = [] { return default_rank_timeout; };
  std::function<std::string()> recover_;
  std::list<Posted> posted_;
  std::list<Posted> arrivals_;  ///< of receive()
  /// If the root falls silent, the ranks end the job in turns, so that usually one reports it.
  unsigned turn_ = 0;
  /// Seconds for which this process has run. It stands still while the whole job is suspended.
  double clock_ = 0;
  Stopwatch since_beat_;
  double last_ping_ = 0;
  bool warned_ = false;
  bool recovering_ = false;
  bool finishing_ = false;
  std::vector<Peer> peers_;
  Silence silence_;
  /// For each rank, whether it is silent or in its recovery. Empty until one is silent.
  std::vector<std::uint8_t> out_;

  std::mutex sleep_mutex_;
  std::condition_variable woken_;
  bool ending_ = false;
  std::thread thread_;
};

/// Under the lock.
bool is_complete(MPI_Request& request);
/// Under the lock. The next short message with `tag`, if one has come. Sets `rank` to its sender.
std::optional<Buffer<std::byte>> take_message(int& rank, int tag, MPI_Comm ranks);

}  // namespace betwixt
