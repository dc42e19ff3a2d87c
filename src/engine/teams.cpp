#include "engine/teams.hpp"

#include "support/text.hpp"

namespace betwixt {

Teams form_teams(const Communicator& world, TeamSize size) {
  const Communicator host = world.on_this_host();
  const std::uint64_t fewest = world.min(host.size());
  const std::uint64_t most = world.max(host.size());
  if (size.host && fewest != most) {
    refuse(
        "`team` host needs the same number of ranks on every host, and these have {} to {}. Ask "
        "Slurm for --ntasks-per-node, or give `team` a number that divides the {}",
        fewest, most, counted(world.size(), "rank"));
  }
  const std::uint64_t ranks = size.host ? most : size.ranks != 0 ? size.ranks : world.size();
  if (world.size() % ranks != 0)
    refuse("`team` {} must divide the number of ranks, which is {}", ranks, world.size());
  if (ranks == world.size()) return {world, Communicator()};
  std::uint64_t on_earlier_hosts = world.sum_of_earlier(host.root() ? host.size() : 0);
  host.broadcast(on_earlier_hosts);
  const std::uint64_t place = on_earlier_hosts + host.rank();
  return {world.split(place / ranks, place), world.split(place % ranks, place)};
}

Communicator along_edges(const Communicator& team, const Graph& rows, const Partition& partition) {
  std::vector<bool> wanted(team.size());
  for (const Node head : rows.heads) wanted[partition.owner(head)] = true;
  return team.among_neighbours(wanted);
}

}  // namespace betwixt
