#include "paths/search/chains.hpp"

#include <utility>

namespace betwixt {

ChainTable::ChainTable(const Graph& graph) {
  Buffer<Step> all_steps;
  Buffer<Route> all_routes(graph.arcs());
  all_steps.reserve(graph.arcs());
  const auto add_step = [&](Arc arc, Arc entrance) {
    all_routes[arc] = {all_steps.size(), entrance, 1};
    all_steps.push_back({arc, graph.lengths[arc], graph.heads[arc]});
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
        ++all_routes[entrance].hops;
        before = std::exchange(v, graph.heads[onward]);
      }
    }
  }
  // A ring with no junction stays as it is.
  for (Arc arc = 0; arc < graph.arcs(); ++arc) {
    if (all_routes[arc].hops == 0) add_step(arc, arc);
  }
  assert(all_steps.size() == graph.arcs());
  steps = std::move(all_steps);
  routes = std::move(all_routes);
}

Chains::Chains(const Graph& graph, const ChainTable& table)
    : original_(graph),
      table_(table),
      stretches_(graph.arcs()),
      heads_(graph.arcs()),
      lengths_(graph.arcs()) {
  for (Arc arc = 0; arc < graph.arcs(); ++arc) stretch(arc, table_.routes[arc].hops);
}

Graph Chains::contracted() const {
  Graph graph = original_;
  graph.heads = Array<Node>(std::span<const Node>(heads_));
  graph.lengths = Array<double>(std::span<const double>(lengths_));
  return graph;
}

void Chains::keep(std::span<const Node> nodes) {
  for (const Arc entrance : kept_) stretch(entrance, table_.routes[entrance].hops);
  kept_.clear();
  for (const Node v : nodes) {
    if (original_.degree(v) != 2) continue;
    for (const Arc arc : {original_.offsets[v], original_.offsets[v] + 1}) {
      const Arc entrance = table_.routes[arc].entrance;
      if (steps(entrance).size() == 1) continue;
      kept_.push_back(entrance);
      stretch(entrance, 1);
    }
  }
}

void Chains::stretch(Arc arc, Node hops) {
  stretches_[arc] = table_.steps.subspan(table_.routes[arc].first_step, hops);
  heads_[arc] = steps(arc).back().head;
  lengths_[arc] = 0;
  for (const ChainTable::Step& step : steps(arc)) lengths_[arc] += step.length;
}

}  // namespace betwixt
