#include "jobs/problem.hpp"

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
  world.together([&] {
    network = GraphFile(Hdf5Reader(path))
                  .read_part(partition.node_bounds[team.rank()],
                             partition.node_bounds[team.rank() + 1], weighted);
  });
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
        file.check_weights(options, notes);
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
  Problem problem = load_stored_problem(stored, options.weighted, teams, world);
  problem.facts = loaded.facts;
  world.on_root([&] { problem.held.graph.inverted = inverts(path, options); });
  return problem;
}

}  // namespace betwixt
