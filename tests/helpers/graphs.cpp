#include "helpers/graphs.hpp"

#include <cmath>

#include "paths/brandes/plain_search.hpp"

namespace betwixt::testing {
namespace {

/// Grows a graph by pieces that the reductions look for.
std::vector<Edge> structured_edges(Node nodes, std::mt19937& random) {
  std::vector<Edge> edges;
  const auto below = [&](Node bound) { return static_cast<Node>(random() % bound); };
  for (Node v = 1; v < nodes; ++v) {
    const Node old = below(v);
    const Node kind = below(6);
    if (kind < 2) {  // a twin, joined to its original or not
      for (const Edge edge : std::vector(edges)) {
        if (edge.tail == old) edges.push_back({v, edge.head});
        if (edge.head == old) edges.push_back({edge.tail, v});
      }
      if (kind == 0) edges.push_back({old, v});
    } else if (kind == 2 && !edges.empty()) {  // one more link in a chain
      Edge& edge = edges[below(static_cast<Node>(edges.size()))];
      edges.push_back({v, std::exchange(edge.head, v)});
    } else {
      edges.push_back({old, v});
      if (kind == 3) edges.push_back({v, below(v)});
    }
  }
  return edges;
}

double draw_length(Lengths lengths, std::mt19937& random) {
  const auto step = static_cast<double>(1 + random() % 3);
  switch (lengths) {
    case Lengths::tenths:
      return 0.1 * step;
    case Lengths::thirds:
      return step / 3;
    case Lengths::roots:
      return std::sqrt(2 * step * step);
    case Lengths::wide:
      return step / 3 * std::pow(30, random() % 3);
    case Lengths::random:
      return 0.1 + static_cast<double>(random()) / 4294967291.0;
    default:
      return step;
  }
}

}  // namespace

Graph graph_of(Node nodes, bool directed, const std::vector<Edge>& edges, const Values& lengths) {
  EdgeList list{nodes, directed, !lengths.empty(), {}, {}};
  for (std::size_t i = 0; i < edges.size(); ++i) {
    list.add(edges[i].tail, edges[i].head, lengths.empty() ? 1 : lengths[i]);
  }
  return build_graph(std::move(list));
}

Graph random_graph(unsigned seed, bool directed, bool weighted, Node most_nodes) {
  std::mt19937 random(seed);
  const auto below = [&](Node bound) { return static_cast<Node>(random() % bound); };
  const Node nodes = 1 + below(most_nodes);
  std::vector<Edge> edges;
  const Node kind = below(6);
  if (kind == 0) {
    for (Node v = 1; v < nodes; ++v) edges.push_back({below(v), v});
  } else if (kind <= 2) {
    for (Node i = 0; i < nodes * (kind == 1 ? 1 : 4); ++i)
      edges.push_back({below(nodes), below(nodes)});
  } else {
    edges = structured_edges(nodes, random);
  }
  Values lengths;
  const Node choices = 1 + below(4);
  while (weighted && lengths.size() < edges.size()) lengths.push_back(0.1 * (1 + below(choices)));
  return graph_of(nodes, directed, edges, lengths);
}

Graph street_map(unsigned seed, bool directed, Lengths lengths, Node nodes) {
  std::mt19937 random(seed);
  const Node width = 2 + seed % 11;
  const Node lattice = nodes * 3 / 4;
  EdgeList list{lattice, directed, lengths != Lengths::none, {}, {}};
  const auto add_street = [&](Node a, Node b) {
    if (random() % 2 == 0) std::swap(a, b);
    const double length = draw_length(lengths, random);
    list.add(a, b, length);
    if (directed && random() % 4 != 0)
      list.add(b, a, random() % 4 == 0 ? draw_length(lengths, random) : length);
  };
  for (Node v = 1; v < lattice; ++v) {
    for (const Node step : {1U, width}) {
      if (v < step || (step == 1 && v % width == 0) || random() % 8 == 0) continue;
      Node from = v - step;
      for (; random() % 8 == 0; from = list.nodes++) add_street(from, list.nodes);
      add_street(from, v);
    }
    if (random() % 16 == 0) add_street(v, list.nodes++);
  }
  for (Node i = 0; i < 4; ++i) add_street(list.nodes + i, list.nodes + (i + 1) % 4);
  list.nodes += 5;
  return build_graph(std::move(list));
}

Values some_distances(const Graph& graph, std::size_t most, unsigned seed) {
  std::mt19937 random(seed);
  PlainSearch search(graph);
  Values found;
  for (int tries = 0; tries < 50 && found.size() < most && graph.arcs() > 0; ++tries) {
    search.run(static_cast<Node>(random() % graph.nodes()));
    const double distance = search.distances[search.reached[random() % search.reached.size()]];
    const auto ties = [&](double other) { return std::abs(other - distance) < 1e-6 * distance; };
    if (distance > 0 && std::ranges::none_of(found, ties)) found.push_back(distance);
  }
  std::ranges::sort(found);
  return found.empty() ? Values{1} : found;
}

Graph layers(Node count, Node width, std::optional<double> length) {
  std::vector<Edge> edges;
  for (Node v = 0; v < (count - 1) * width; ++v) {
    for (Node i = 0; i < width; ++i) edges.push_back({v, (v / width + 1) * width + i});
  }
  return graph_of(count * width, true, edges,
                  Values(length ? edges.size() : 0, length.value_or(0)));
}

Graph ring_with_chords(Node nodes, bool directed, bool weighted) {
  std::vector<Edge> edges;
  for (Node v = 0; v < nodes; ++v) edges.push_back({v, (v + 1) % nodes});
  for (Node v = 0; v < nodes; v += 10) edges.push_back({v, (7 * v + 3) % nodes});
  Values lengths;
  while (weighted && lengths.size() < edges.size())
    lengths.push_back(0.1 * static_cast<double>(1 + lengths.size() % 3));
  return graph_of(nodes, directed, edges, lengths);
}

::testing::AssertionResult names(const std::string& strategy, const std::string& part) {
  if (strategy.find(part) != std::string::npos) return ::testing::AssertionSuccess() << strategy;
  return ::testing::AssertionFailure() << "no " << part << " in: " << strategy;
}

Values column(const std::vector<Column>& columns, const std::string& name) {
  for (const Column& candidate : columns) {
    if (candidate.name == name) return {candidate.values.begin(), candidate.values.end()};
  }
  throw std::out_of_range("no column " + name);
}

::testing::AssertionResult close(std::span<const double> found, const Values& expected,
                                 double tolerance) {
  if (found.size() != expected.size()) {
    return ::testing::AssertionFailure() << found.size() << " values, not " << expected.size();
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (std::abs(found[i] - expected[i]) <= tolerance * std::abs(expected[i])) continue;
    return ::testing::AssertionFailure()
           << "value " << i << " is " << found[i] << ", not " << expected[i];
  }
  return ::testing::AssertionSuccess();
}

}  // namespace betwixt::testing
