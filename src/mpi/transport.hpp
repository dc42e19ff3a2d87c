// The transport over MPI. No code outside this folder calls MPI.
#pragma once

#include <memory>

#include "engine/communicator.hpp"

namespace betwixt {

class MpiTransport : public Hosts {
 public:
  /// Starts MPI, which ends with this object.
  static std::unique_ptr<MpiTransport> start();

  /// All the ranks. No copy of it may outlive this object.
  [[nodiscard]] virtual Communicator world() = 0;

  /// MPI counts are 32-bit, so larger transfers go in pieces of this many bytes.
  virtual void set_piece_size(std::uint64_t bytes) = 0;
  /// Collective. Frees all that replicate() has made.
  virtual void release_replicas() = 0;
  /// For a rank that has failed: whether all the others come here too, within some seconds.
  virtual bool all_have_failed() = 0;
  [[noreturn]] static void abort(int status);
};

}  // namespace betwixt
