// How this process was started: alone, or as one of the ranks of a launcher.
#pragma once

#include <functional>
#include <memory>

#include "engine/communicator.hpp"
#include "mpi/transport.hpp"

namespace betwixt {

class Launch {
 public:
  /// Joins the other ranks if a launcher started this process. Otherwise MPI is never started.
  void join();

  [[nodiscard]] bool by_launcher() const { return transport_ != nullptr; }
  [[nodiscard]] Communicator world() const {
    return transport_ ? transport_->world() : Communicator();
  }

  /// As for MpiTransport. They do nothing without a launcher.
  void set_piece_size(std::uint64_t bytes) const;
  void release_replicas() const;

  /// Ends a failed run: calls tell() on the root. If the other ranks do not come here too, it calls
  /// tell() on this one and aborts them all with `status`.
  void end_with(int status, const std::function<void()>& tell) const;

 private:
  std::unique_ptr<MpiTransport> transport_;
};

}  // namespace betwixt
