#include "graph/depth.hpp"

#include "graph/components.hpp"
#include "graph/ordering.hpp"

namespace betwixt {

DepthBounds depth_bounds(const Graph& graph) {
  DepthBounds bounds;
  Buffer<Node> depth(graph.nodes(), no_node);
  Node component_start = 0;
  const Buffer<Node> order = breadth_first_order({graph});
  for (Node i = 0; i < order.size(); ++i) {
    const Node v = order[i];
    if (depth[v] == no_node) {
      if (graph.directed && i > 0) break;  // later searches would pass over nodes already seen
      depth[v] = 0;
      component_start = i;
    }
    for (const Node w : graph.neighbours(v)) depth[w] = std::min(depth[w], depth[v] + 1);
    bounds.at_least = std::max(bounds.at_least, depth[v]);
    const std::uint64_t both_ways =
        std::min<std::uint64_t>(2 * std::uint64_t{depth[v]}, i - component_start);
    bounds.at_most = std::max(bounds.at_most, static_cast<Node>(both_ways));
  }
  if (graph.directed && graph.nodes() > 0) bounds.at_most = summarize_components(graph).largest - 1;
  return bounds;
}

}  // namespace betwixt
