// Which ranks hold a partitioned graph between them.
#pragma once

#include "engine/communicator.hpp"
#include "graph/partition.hpp"

namespace betwixt {

/// The user's `team` option. By default, all ranks form one team.
struct TeamSize {
  std::uint64_t ranks = 0;
  bool host = false;
};

/// As in HeldGraph. The root is the first rank of the first team.
struct Teams {
  Communicator team;
  Communicator peers;
};

/// Collective. Fills teams host by host, however the launcher numbered the ranks. Teams add their
/// sums rank by rank, so they must be equally large; a size that does not allow this is refused.
Teams form_teams(const Communicator& world, TeamSize size);

/// Collective. A copy of `team` in which two ranks exchange only if an edge joins their nodes.
/// `rows` are the adjacency lists of this rank's nodes.
Communicator along_edges(const Communicator& team, const Graph& rows, const Partition& partition);

}  // namespace betwixt
