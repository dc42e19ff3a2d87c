#include "report/picture/network_figure.hpp"

#include <numeric>
#include <queue>

#include "graph/components.hpp"

namespace betwixt {
namespace {

constexpr std::size_t few_hundred = 300;
constexpr std::size_t shown_whole = 400;
constexpr std::size_t most_edges = 1200;

class Selection {
 public:
  explicit Selection(const Graph& graph) : graph_(graph), taken_(graph.nodes()) {}

  void take(Node v) {
    if (taken_[v] || nodes.size() == few_hundred) return;
    taken_[v] = true;
    nodes.push_back(v);
  }

  /// Adds up to `count` nodes that `fit`, each the one of highest degree among the neighbours of
  /// the `seeds` and of those added so far. So what is shown hangs together.
  template <class Test>
  void grow(std::span<const Node> seeds, std::size_t count, const Test& fits) {
    std::priority_queue<std::pair<Node, Node>> frontier;
    const auto offer_neighbours = [&](Node v) {
      for (const Node w : graph_.neighbours(v)) {
        if (!taken_[w] && fits(w)) frontier.emplace(graph_.degree(w), w);
      }
    };
    for (const Node v : seeds) offer_neighbours(v);
    const std::size_t end = std::min(nodes.size() + count, few_hundred);
    while (nodes.size() < end && !frontier.empty()) {
      const Node v = frontier.top().second;
      frontier.pop();
      if (taken_[v]) continue;
      take(v);
      offer_neighbours(v);
    }
  }

  std::vector<Node> nodes;

 private:
  const Graph& graph_;
  std::vector<bool> taken_;
};

/// The hub of each, and a share of the room that follows its size. Only the largest get any, since
/// a few nodes would not show a community.
void select_communities(const NetworkFigure& network_figure, std::span<const Node> by_degree,
                        Selection& selection) {
  const Buffer<double>& communities = network_figure.node_scores;
  std::vector<Node> hubs(group_colours, no_node);
  std::vector<std::size_t> sizes(group_colours);
  for (const Node v : by_degree) {
    const auto number = static_cast<std::size_t>(communities[v]);
    if (number < group_colours && sizes[number]++ == 0) hubs[number] = v;
  }
  const std::size_t total = std::accumulate(sizes.begin(), sizes.end(), std::size_t{0});
  for (std::size_t number = group_colours; number-- > 0;) {
    const Node hub = hubs[number];
    if (hub == no_node) continue;
    selection.take(hub);
    selection.grow({&hub, 1}, (few_hundred - group_colours) * sizes[number] / total,
                   [&](Node v) { return communities[v] == communities[hub]; });
  }
}

}  // namespace

std::vector<Node> select_nodes(const NetworkFigure& network_figure, const Graph& graph,
                               std::span<const Node> top, std::span<const std::size_t> top_edges) {
  if (graph.nodes() <= shown_whole) {
    std::vector<Node> all(graph.nodes());
    std::iota(all.begin(), all.end(), Node{0});
    return all;
  }
  Selection selection(graph);
  if (network_figure.kind == NetworkFigure::Kind::communities) {
    select_communities(network_figure, top, selection);
    return selection.nodes;
  }
  for (const std::size_t edge : top_edges.first(std::min<std::size_t>(top_edges.size(), 50))) {
    selection.take(network_figure.edges[edge].tail);
    selection.take(network_figure.edges[edge].head);
  }
  for (const Node v : top) selection.take(v);
  selection.grow(std::vector(selection.nodes), few_hundred, [](Node) { return true; });
  return selection.nodes;
}

std::vector<std::size_t> select_edges(const NetworkFigure& network_figure,
                                      std::vector<std::size_t> edges) {
  if (edges.size() <= most_edges) return edges;
  DisjointSets joined(network_figure.labels.size());
  std::vector<std::size_t> kept;
  Buffer<Node> degrees(network_figure.labels.size());
  for (const std::size_t edge : edges) {
    const auto [tail, head] = network_figure.edges[edge];
    const bool needed =
        joined.find(tail) != joined.find(head) || std::min(degrees[tail], degrees[head]) < 2;
    if (!needed && kept.size() >= most_edges / 2) continue;
    kept.push_back(edge);
    joined.join(tail, head);
    ++degrees[tail];
    ++degrees[head];
  }
  return kept;
}

std::vector<std::size_t> colour_communities(const NetworkFigure& network_figure) {
  const auto number_of = [&](Node v) {
    return static_cast<std::size_t>(network_figure.node_scores[v]);
  };
  std::vector<std::vector<std::size_t>> larger_neighbours(
      static_cast<std::size_t>(std::ranges::max(network_figure.node_scores)) + 1);
  for (const auto [tail, head] : network_figure.edges) {
    const auto [larger, smaller] = std::minmax({number_of(tail), number_of(head)});
    if (larger != smaller) larger_neighbours[smaller].push_back(larger);
  }
  std::vector<std::size_t> colours;
  for (const std::vector<std::size_t>& neighbours : larger_neighbours) {
    std::array<std::size_t, group_colours> edges_to{};
    for (const std::size_t other : neighbours) ++edges_to.at(colours[other]);
    // Its own turn among the colours comes first.
    std::size_t best = colours.size() % group_colours;
    for (std::size_t colour = 0; colour < group_colours; ++colour) {
      if (edges_to.at(colour) < edges_to.at(best)) best = colour;
    }
    colours.push_back(best);
  }
  return colours;
}

}  // namespace betwixt
