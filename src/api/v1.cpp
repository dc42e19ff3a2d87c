// The installed library, as a thin layer over the same measures that the program runs.
#include <cmath>

#include "engine/runner.hpp"
#include "graph/build.hpp"
#include "io/read_graph.hpp"
#include "measures/betweenness.hpp"
#include "paths/range_limited.hpp"

// The public header reuses these names, so they are taken before it is read.
namespace inner {
using Graph = betwixt::Graph;
using Scores = betwixt::Scores;
using BetweennessOptions = betwixt::BetweennessOptions;
constexpr auto betweenness = betwixt::betweenness;
constexpr auto closeness = betwixt::closeness;
}  // namespace inner

#include "betwixt/betwixt.hpp"

namespace betwixt {
inline namespace v1 {

struct GraphData {
  Network network;
};

struct GraphAccess {
  template <class Make>
  static Scores run(const Graph& graph, const Make& make) {
    const Setting setting = Setting::replicated(World(), graph.data_->network.graph);
    const std::unique_ptr<Measure> measure = make(setting);
    Runner(setting, *measure).run();
    const inner::Scores found = measure->scores(1);
    Scores scores{{found.nodes[0].values.begin(), found.nodes[0].values.end()}, {}};
    if (!found.edges.empty())
      scores.edges.assign(found.edges[0].values.begin(), found.edges[0].values.end());
    return scores;
  }
};

Graph Graph::from_edges(std::span<const Edge> edges, GraphOptions options) {
  Labels labels;
  Buffer<std::int64_t>& numbers = labels.numbers;
  for (const Edge& edge : edges) {
    numbers.append(std::array{edge.source, edge.target});
    if (options.weighted && !(edge.length > 0 && std::isfinite(edge.length))) {
      refuse("the edge from {} to {} has length {}; a length must be finite and above 0",
             edge.source, edge.target, edge.length);
    }
  }
  std::sort(numbers.begin(), numbers.end());
  numbers.resize(
      static_cast<std::size_t>(std::unique(numbers.begin(), numbers.end()) - numbers.begin()));
  if (numbers.size() > max_nodes) refuse("a graph can have at most {} nodes", max_nodes);
  const auto node = [&](std::int64_t label) {
    return static_cast<Node>(std::lower_bound(numbers.begin(), numbers.end(), label) -
                             numbers.begin());
  };
  EdgeList list{labels.size(), options.directed, options.weighted, {}, {}};
  for (const Edge& edge : edges) list.add(node(edge.source), node(edge.target), edge.length);
  Graph graph;
  graph.data_ =
      std::make_shared<GraphData>(GraphData{{build_graph(std::move(list)), std::move(labels)}});
  return graph;
}

Graph Graph::read(const std::string& path, GraphOptions options) {
  const ReadOptions reading{.directed = options.directed ? std::optional(true) : std::nullopt,
                            .weighted = options.weighted};
  Graph graph;
  graph.data_ = std::make_shared<GraphData>(GraphData{read_graph(path, reading, Notes()).network});
  return graph;
}

std::size_t Graph::node_count() const {
  return data_->network.graph.nodes();
}

std::size_t Graph::edge_count() const {
  return data_->network.graph.edges();
}

std::string Graph::label(std::size_t node) const {
  if (node >= node_count()) throw std::out_of_range(fmt::format("there is no node {}", node));
  return data_->network.labels[static_cast<Node>(node)];
}

std::vector<std::pair<std::size_t, std::size_t>> Graph::edges() const {
  std::vector<std::pair<std::size_t, std::size_t>> ends;
  data_->network.graph.each_edge([&](Node tail, Node head, Arc) { ends.emplace_back(tail, head); });
  return ends;
}

Scores betweenness(const Graph& graph, const BetweennessOptions& options) {
  if (!(options.cutoff > 0)) refuse("the cutoff must be above 0, not {}", options.cutoff);
  return GraphAccess::run(graph, [&](const Setting& setting) {
    return inner::betweenness(setting, {.edges = options.edges,
                                        .endpoints = options.endpoints,
                                        .normalize = options.normalize,
                                        .cutoff = options.cutoff,
                                        .fold_feeders = true});
  });
}

Scores closeness(const Graph& graph) {
  return GraphAccess::run(
      graph, [](const Setting& setting) { return inner::closeness(setting, no_cutoff); });
}

}  // namespace v1
}  // namespace betwixt
