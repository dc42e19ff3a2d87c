#include "paths/search/chains.hpp"

#include <utility>

namespace betwixt {

Chains::Chains(const Graph& graph)
    : original_(graph), routes_(graph.arcs()), heads_(graph.heads), lengths_(graph.lengths) {
  steps_.reserve(graph.arcs());
  const auto add_step = [&](Arc arc, Arc entrance) {
    routes_[arc] = {steps_.size(), entrance, 1, 1};
    steps_.push_back({arc, graph.lengths[arc], graph.heads[arc]});
  };
  for (Node junction = 0; junction < graph.nodes(); ++junction) {
    if (graph.degree(junction) == 2) continue;
    for (Arc entrance = graph.offsets[junction]; entrance < graph.offsets[junction + 1];
         ++entrance) {
      add_step(entrance, entrance);
      for (Node before = junction, v = graph.heads[entrance]; graph.degree(v) == 2;) {
        const Arc first = graph.offsets[v];
        const Arc onward = graph.heads[first] == before ? first + 1 : first;
        add_step(onward, entrance);
        ++routes_[entrance].all_hops;
        before = std::exchange(v, graph.heads[onward]);
      }
      if (routes_[entrance].all_hops > 1) kept_.push_back(entrance);
    }
  }
  // A ring with no junction stays as it is.
  for (Arc arc = 0; arc < graph.arcs(); ++arc) {
    if (routes_[arc].hops == 0) add_step(arc, arc);
  }
}

Graph Chains::contracted() const {
  Graph graph = original_;
  graph.heads = Array<Node>(std::span<const Node>(heads_));
  graph.lengths = Array<double>(std::span<const double>(lengths_));
  return graph;
}

void Chains::keep(std::span<const Node> nodes) {
  for (const Arc entrance : kept_) stretch(entrance, routes_[entrance].all_hops);
  kept_.clear();
  for (const Node v : nodes) {
    if (original_.degree(v) != 2) continue;
    for (const Arc arc : {original_.offsets[v], original_.offsets[v] + 1}) {
      if (routes_[routes_[arc].entrance].hops == 1) continue;
      kept_.push_back(routes_[arc].entrance);
      stretch(kept_.back(), 1);
    }
  }
}

void Chains::stretch(Arc arc, Node hops) {
  routes_[arc].hops = hops;
  heads_[arc] = steps(arc).back().head;
  lengths_[arc] = 0;
  for (const Step& step : steps(arc)) lengths_[arc] += step.length;
}

}  // namespace betwixt
