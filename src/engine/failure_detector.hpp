// Finds ranks that have fallen silent, which MPI does not. A rank answers the root from a thread of
// its own, so one that is merely busy is never silent. src/mpi has the one implementation.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "support/buffer.hpp"

namespace betwixt {

/// Ranks that do not answer, as one rank sees it. Ranks are numbered among all of the run.
struct Silence {
  std::vector<std::size_t> ranks;  ///< empty if it is not known which they are
  double seconds = 0;
  std::span<const std::string> hosts;  ///< of all ranks
};

/// What to tell the user. Any thread may call these.
struct SilenceReport {
  /// A rank has been silent for a while, but the run goes on.
  std::function<void(const Silence&)> warn;
  /// The job is about to end. `saved` is what the recovery returned, or empty without one.
  std::function<void(const Silence&, const std::string& saved)> end;
};

constexpr double default_rank_timeout = 600;

class FailureDetector {
 public:
  FailureDetector() = default;
  FailureDetector(const FailureDetector&) = delete;
  FailureDetector& operator=(const FailureDetector&) = delete;
  virtual ~FailureDetector() = default;

  /// `timeout` returns the seconds that a rank may now be silent, which may be infinite. Any thread
  /// may call it. The root goes by the shortest timeout of all ranks.
  virtual void set_timeout(std::function<double()> timeout) = 0;

  /// Once a rank is silent, no collective with it can finish. A rank that waits in one calls
  /// `recover` from there, and then the job ends. The stack is not unwound, since MPI may still
  /// write to the buffers of the collective. On the root, `recover` returns what it has saved, as a
  /// sentence. While the root has no such function, a silent rank ends the job at once.
  virtual void set_recovery(std::function<std::string()> recover) = 0;

  /// On the root: whether some rank's answer is a second overdue. Any thread may ask.
  [[nodiscard]] virtual bool suspects_silence() const = 0;
  /// Whether the root has given up on some rank. Any thread may ask.
  [[nodiscard]] virtual bool has_found_silence() const = 0;

  /// Point-to-point, for `recover`. Its first message must go from each other rank to the root. The
  /// root receives an empty one from a rank that is silent, or that has no recovery. If a rank
  /// falls silent after its first message, the job ends at once.
  virtual void send(std::size_t rank, std::span<const std::byte> bytes) = 0;
  virtual Buffer<std::byte> receive(std::size_t rank) = 0;
};

}  // namespace betwixt
