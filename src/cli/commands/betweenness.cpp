#include "measures/betweenness.hpp"

#include "jobs/problem.hpp"
#include "support/hash.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

Attributes parameters(const Arguments& arguments) {
  Attributes found;
  take_flags(arguments, {"edges", "endpoints", "normalize", "stress"}, found);
  take_cutoff(arguments, found);
  return found;
}

/// A set is part of the run's identity by its members, not by the name of its file.
void resolve(const Arguments& arguments, const Problem& problem, Job& job) {
  for (const auto& [name, set] :
       {std::pair("sources", &job.sources), std::pair("targets", &job.targets)}) {
    job.parameters.set(name, "all");
    if (!arguments.has(name)) continue;
    const std::vector<Node>& nodes = set->emplace(read_node_set(arguments.text(name), problem));
    job.parameters.set(name, fmt::format("{}, digest {}", counted(nodes.size(), "node"),
                                         Digest().add<Node>(nodes).hex()));
  }
}

std::unique_ptr<Measure> measure(Setting& setting, const Job& job) {
  return betweenness(setting, {.edges = job.parameters.flag("edges"),
                               .endpoints = job.parameters.flag("endpoints"),
                               .normalize = job.parameters.flag("normalize"),
                               .stress = job.parameters.flag("stress"),
                               .cutoff = cutoff_of(job),
                               .sources = job.sources,
                               .targets = job.targets,
                               .fold_feeders = !job.scheme || folds_feeders(*job.scheme)});
}

}  // namespace

Computation betweenness_computation() {
  return {
      "betweenness",
      "GRAPH",
      "Exact betweenness of nodes and edges. It is the share of the shortest paths between each "
      "pair of nodes that passes through them, summed over the pairs",
      {{"edges", "", "score the edges too"},
       {"endpoints", "", "count the ends of a path as lying on it"},
       {"normalize", "", "divide by the number of pairs"},
       {"stress", "", "also count the shortest paths themselves"},
       cutoff_option(),
       {"sources", "FILE", "only paths from these nodes, one label on each line"},
       {"targets", "FILE", "only paths to these nodes"}},
      "mpirun -n 8 betwixt betweenness network.txt.gz --edges -o network.h5",
      "Brandes, J. Math. Sociol. 25 (2001)",
      parameters,
      resolve,
      measure};
}

}  // namespace betwixt
