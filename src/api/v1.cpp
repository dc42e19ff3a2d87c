#include "betwixt/v1.hpp"

#include "betwixt/measures.hpp"

namespace betwixt {
inline namespace v1 {

struct GraphData {
  v2::Graph graph;
};

struct GraphAccess {
  static Graph holding(const v2::Graph& inner) {
    Graph graph;
    graph.data_ = std::make_shared<GraphData>(GraphData{inner});
    return graph;
  }
  static const v2::Graph& inner(const Graph& graph) { return graph.data_->graph; }
};

namespace {

Scores main_columns(const v2::Result& result) {
  Scores scores{{result.nodes().begin(), result.nodes().end()}, {}};
  if (!result.edge_columns().empty())
    scores.edges.assign(result.edges().begin(), result.edges().end());
  return scores;
}

}  // namespace

Graph Graph::from_edges(std::span<const Edge> edges, GraphOptions options) {
  std::vector<v2::Edge> list;
  list.reserve(edges.size());
  for (const Edge& edge : edges) list.push_back({edge.source, edge.target, edge.length});
  return GraphAccess::holding(v2::Graph::from_edges(list, {options.directed, options.weighted}));
}

Graph Graph::read(const std::string& path, GraphOptions options) {
  return GraphAccess::holding(
      v2::Graph::read(path, {.directed = options.directed ? std::optional(true) : std::nullopt,
                             .weighted = options.weighted}));
}

std::size_t Graph::node_count() const {
  return data_->graph.node_count();
}

std::size_t Graph::edge_count() const {
  return data_->graph.edge_count();
}

std::string Graph::label(std::size_t node) const {
  return data_->graph.label(node);
}

std::vector<std::pair<std::size_t, std::size_t>> Graph::edges() const {
  const auto ends = data_->graph.edges();
  return {ends.begin(), ends.end()};
}

Scores betweenness(const Graph& graph, const BetweennessOptions& options) {
  return main_columns(v2::betweenness(GraphAccess::inner(graph),
                                      {.edges = options.edges,
                                       .endpoints = options.endpoints,
                                       .normalize = options.normalize,
                                       .cutoff = options.cutoff},
                                      {.threads = 1}));
}

Scores closeness(const Graph& graph) {
  return main_columns(v2::closeness(GraphAccess::inner(graph), {}, {.threads = 1}));
}

}  // namespace v1
}  // namespace betwixt
