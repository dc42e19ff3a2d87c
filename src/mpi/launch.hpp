// How this process was started: alone, or as one of the ranks of a launcher. No code outside this
// folder calls MPI.
#pragma once

#include "engine/communicator.hpp"
#include "mpi/launcher.hpp"
#include "support/error.hpp"

namespace betwixt {

class Launch {
 public:
  /// Starts MPI if there may be other ranks. Refuses a launch whose ranks MPI does not all find.
  void join(SilenceReport report);

  [[nodiscard]] bool by_launcher() const { return launcher_.serves_mpi; }
  [[nodiscard]] bool by_srun() const { return launcher_.name == "srun"; }
  /// By the launcher's word, so it is known without join().
  [[nodiscard]] bool is_first() const { return launcher_.rank == 0; }
  /// All the ranks, or until join() this process alone. No copy of it may outlive this object.
  [[nodiscard]] Communicator world() const;

  /// MPI counts are 32-bit, so larger transfers go in pieces of this many bytes.
  void set_piece_size(std::uint64_t bytes) const;
  /// Frees all that Hosts::replicate() has made. Both do nothing without MPI.
  void release_replicas() const;

  /// Ends a run that failed or stopped: calls tell() on the root at once. If the other ranks do not
  /// fail too, it calls tell() on this one and aborts them all with `status`.
  void end_with(Status status, const std::function<void()>& tell) const;

 private:
  Launcher launcher_ = innermost_launcher();
  std::shared_ptr<class MpiTransport> transport_;
};

}  // namespace betwixt
