// What stands behind World. For this folder only.
#pragma once

#include <mpi.h>

#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/exception.hpp>
#include <vector>

#include "engine/communicator.hpp"

namespace betwixt {

struct World::Mpi {
  Mpi();
  Mpi(const Mpi&) = delete;
  Mpi& operator=(const Mpi&) = delete;
  ~Mpi();

  /// Serialized, because a thread of the root hands out work while the root itself computes.
  boost::mpi::environment environment{boost::mpi::threading::serialized, false};
  boost::mpi::communicator all;
  boost::mpi::communicator last_words;  ///< used only to end a failed run
  boost::mpi::communicator host;        ///< the ranks that share this rank's memory
  boost::mpi::communicator leaders;     ///< the first rank of each host, or all the others
  std::vector<MPI_Win> windows;
  std::vector<Buffer<std::byte>> private_copies;  ///< where shared memory is too small
};

enum Tag : int { data_tag = 1, request_tag, grant_tag };

/// Calls act(offset, count) for each piece of at most `piece` out of `total` elements.
template <class Action>
void in_pieces(std::size_t total, std::size_t piece, const Action& act) {
  piece = std::max<std::size_t>(piece, 1);
  for (std::size_t offset = 0; offset < total; offset += piece) {
    act(offset, static_cast<int>(std::min(piece, total - offset)));
  }
}

}  // namespace betwixt
