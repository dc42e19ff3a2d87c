#include "paths/reduce/pendant_sources.hpp"

#include <utility>

#include "graph/build.hpp"

namespace betwixt {

Buffer<double> fold_pendant_sources(const Graph& graph, std::size_t most) {
  const Buffer<Node> indegrees = in_degrees(graph);
  Buffer<double> sources;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (indegrees[v] != 0 || graph.degree(v) != 1) continue;
    if (sources.empty()) sources = Buffer<double>(graph.nodes(), 1);
    double& at_head = sources[graph.neighbours(v).front()];
    if (at_head < static_cast<double>(most)) at_head += std::exchange(sources[v], 0);
  }
  return sources;
}

}  // namespace betwixt
