// Which ranks hold a partitioned graph between them.
#pragma once

#include "engine/communicator.hpp"
#include "graph/partition.hpp"

namespace betwixt {

/// As the user gives it. As it is constructed, all ranks are one team.
struct TeamSize {
  std::uint64_t ranks = 0;
  bool host = false;
};

/// As in HeldGraph. The root is the first rank of the first team.
struct Teams {
  Communicator team;
  Communicator peers;
};

/// Collective. Teams are filled host by host, whichever way the launcher numbered the ranks. All
/// are of one size, since their sums are added part by part; other numbers are refused.
Teams form_teams(const Communicator& world, TeamSize size);

/// Collective. The team, in which each rank exchanges only with those that it shares an edge with.
/// `rows` are the lists of this rank's nodes.
Communicator along_edges(const Communicator& team, const Graph& rows, const Partition& partition);

}  // namespace betwixt
