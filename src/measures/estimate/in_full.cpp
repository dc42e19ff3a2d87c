#include "measures/estimate/in_full.hpp"

#include "graph/components.hpp"

namespace betwixt {

FullEstimate estimate_in_full(const Graph& graph, const Context& context,
                              const Progress& progress) {
  Scores found = compute(graph, v2::EstimateOptions{.endpoints = true}, context, progress).scores;
  FullEstimate full{std::move(found.nodes[0].values),
                    {},
                    found.findings.count("pivots"),
                    found.findings.flag("exact")};
  if (graph.directed_or_zoned()) return full;
  DisjointSets sets = components(graph);
  for (Node v = 0; v < graph.nodes(); ++v) full.own_ends.push_back(sets.size_of(v) - 1);
  return full;
}

}  // namespace betwixt
