#include "jobs/problem.hpp"

#include <fstream>

#include "io/output_file.hpp"
#include "io/read_graph.hpp"
#include "support/text.hpp"

namespace betwixt {

Problem load_stored_problem(const std::string& path, bool weighted,
                            const std::optional<Teams>& teams, const Communicator& world) {
  Network network;
  if (!teams) {
    world.on_root([&] {
      const Hdf5Reader file(path);
      const Attributes facts = file.attributes("/graph");
      // The fingerprint covers the lengths, so it cannot be checked without them.
      network = weighted == facts.flag("weighted")
                    ? GraphFile(file).read_whole()
                    : GraphFile(file).read_part(0, static_cast<Node>(facts.count("nodes")), false);
    });
    return {HeldGraph::whole(world, network.graph), std::move(network.labels), {}};
  }
  const Communicator& team = teams->team;
  Partition partition{std::vector<Node>(team.size() + 1), std::vector<Arc>(team.size() + 1)};
  world.on_root([&] { partition = GraphFile(Hdf5Reader(path)).divide(team.size()); });
  world.broadcast_all<Node>(partition.node_bounds);
  world.broadcast_all<Arc>(partition.arc_bounds);
  const auto read_part = [&](std::size_t part) {
    return GraphFile(Hdf5Reader(path))
        .read_part(partition.node_bounds[part], partition.node_bounds[part + 1], weighted);
  };
  // The fingerprint that a file states finds a stale copy, even one too small for this rank's part.
  std::string stated;
  world.together([&] { stated = Hdf5Reader(path).attributes("/graph").text("fingerprint"); });
  world.require_same_copy(path, stated);
  // The digest of each part finds a copy that another program has changed.
  std::string digests;
  std::string own;
  world.together([&] {
    for (std::size_t part = 1; part < team.size() && world.root(); ++part)
      digests += read_part(part).fingerprint();
    network = read_part(team.rank());
    if (world.size() > 1) own = network.fingerprint();
  });
  digests.insert(0, own);
  world.broadcast(digests);
  world.require_same_copy(path, own, digests.substr(team.rank() * own.size(), own.size()));
  return {
      {network.graph, partition, true, along_edges(team, network.graph, partition), teams->peers},
      std::move(network.labels),
      {}};
}

Problem load_problem(const std::string& path, const ReadOptions& options,
                     const std::optional<Teams>& teams, const std::string& scratch,
                     const Communicator& world, const Notes& notes) {
  LoadedGraph loaded;
  if (!teams) {
    world.on_root([&] { loaded = read_graph(path, options, notes); });
    world.broadcast(loaded.facts);
    return {HeldGraph::whole(world, loaded.network.graph), std::move(loaded.network.labels),
            loaded.facts};
  }
  std::string stored = path;
  std::optional<PendingFile> imported;
  world.on_root([&] {
    if (is_hdf5(path)) {
      const GraphFile file(path);
      if (file.serves_as_it_is(options)) {
        file.check(options, notes);
        loaded.facts = file.facts(options);
        notes.note("reading {} in {}: {}", printable(path), counted(teams->team.size(), "part"),
                   size_in_words(loaded.facts));
        return;
      }
    }
    notes.note(
        "importing the graph first, on one rank; to spare later runs this, use betwixt import with "
        "the same options");
    loaded = read_graph(path, options, notes);
    stored = imported.emplace(scratch).temporary() + ".graph";
    write_graph_file(stored, true, loaded.network, loaded.facts);
    std::rename(stored.c_str(), imported->temporary().c_str());
    stored = imported->temporary();
    loaded.network = Network();
  });
  world.broadcast(stored);
  world.broadcast(loaded.facts);
  world.together([&] {
    if (stored == path || std::ifstream(stored)) return;
    refuse(
        "the graph was imported beside {}, where this host does not see it. Put the output in a "
        "folder that all hosts share, or give each host a copy of the graph from betwixt import",
        printable(scratch));
  });
  Problem problem = load_stored_problem(stored, options.weighted, teams, world);
  problem.facts = loaded.facts;
  world.on_root([&] { problem.held.graph.inverted = inverts(path, options); });
  return problem;
}

}  // namespace betwixt
