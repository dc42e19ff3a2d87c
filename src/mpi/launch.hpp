// How this process was started: alone, or as one of the ranks of a launcher.
#pragma once

#include <functional>
#include <memory>

#include "engine/communicator.hpp"
#include "mpi/launcher.hpp"
#include "mpi/transport.hpp"
#include "support/error.hpp"

namespace betwixt {

class Launch {
 public:
  /// Starts MPI if there may be other ranks. Refuses a launch whose ranks MPI does not all find.
  void join();

  [[nodiscard]] bool by_launcher() const { return launcher_.serves_mpi; }
  /// By the launcher's word, so it is known without join().
  [[nodiscard]] bool is_first() const { return launcher_.rank == 0; }
  /// This process alone, until join().
  [[nodiscard]] Communicator world() const {
    return transport_ ? transport_->world() : Communicator();
  }

  /// As for MpiTransport. They do nothing without MPI.
  void set_piece_size(std::uint64_t bytes) const;
  void release_replicas() const;

  /// Ends a run that failed or stopped: calls tell() on the root at once. If the other ranks do not
  /// fail too, it calls tell() on this one and aborts them all with `status`.
  void end_with(Status status, const std::function<void()>& tell) const;

 private:
  Launcher launcher_ = innermost_launcher();
  std::unique_ptr<MpiTransport> transport_;
};

}  // namespace betwixt
