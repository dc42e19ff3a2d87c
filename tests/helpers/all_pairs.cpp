#include "helpers/all_pairs.hpp"

#include <cmath>
#include <numeric>

namespace betwixt::testing {
namespace {

bool ties(double a, double b) {
  return std::isfinite(a) && std::isfinite(b) && std::abs(a - b) <= 1e-10 * b;
}

}  // namespace

AllPairs::AllPairs(const Graph& graph)
    : graph_(graph),
      distance_(graph.nodes(), std::vector<double>(graph.nodes(), INFINITY)),
      paths_(graph.nodes(), std::vector<double>(graph.nodes())) {
  const Node n = graph.nodes();
  for (Node v = 0; v < n; ++v) {
    distance_[v][v] = 0;
    for (const Node w : graph.neighbours(v)) distance_[v][w] = graph.length(graph.arc(v, w));
  }
  for (Node via = 0; via < n; ++via) {
    for (auto& from : distance_) {
      for (Node t = 0; t < n; ++t) from[t] = std::min(from[t], from[via] + distance_[via][t]);
    }
  }
  for (Node s = 0; s < n; ++s) {
    std::vector<Node> order(n);
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](Node a, Node b) { return distance(s, a) < distance(s, b); });
    paths_[s][s] = 1;
    for (const Node v : order) {
      for (const Node w : graph.neighbours(v)) {
        if (ties(distance(s, v) + graph.length(graph.arc(v, w)), distance(s, w)))
          paths_[s][w] += paths_[s][v];
      }
    }
  }
}

bool AllPairs::within(Node s, Node t, double cutoff) const {
  return s != t && paths(s, t) > 0 && (distance(s, t) <= cutoff || ties(distance(s, t), cutoff));
}

double AllPairs::paths_through(Node s, Node v, Node t) const {
  return ties(distance(s, v) + distance(v, t), distance(s, t)) ? paths(s, v) * paths(v, t) : 0;
}

std::vector<double> AllPairs::node_sums(const Worth& worth, bool endpoints) const {
  std::vector<double> sums(graph_.nodes());
  for (Node s = 0; s < graph_.nodes(); ++s) {
    for (Node t = 0; t < graph_.nodes(); ++t) {
      const double each = within(s, t, INFINITY) ? worth(s, t) : 0;
      for (Node v = 0; v < graph_.nodes() && each > 0; ++v) {
        if (endpoints || (v != s && v != t)) sums[v] += each * paths_through(s, v, t);
      }
    }
  }
  return sums;
}

std::vector<double> AllPairs::edge_sums(const Worth& worth) const {
  std::vector<double> sums(graph_.edges());
  for (Node s = 0; s < graph_.nodes(); ++s) {
    for (Node t = 0; t < graph_.nodes(); ++t) {
      const double each = within(s, t, INFINITY) ? worth(s, t) : 0;
      if (each == 0) continue;
      std::size_t edge = 0;
      graph_.each_edge([&](Node a, Node b, Arc arc) {
        const auto along = [&](Node from, Node to) {
          const bool on =
              ties(distance(s, from) + graph_.length(arc) + distance(to, t), distance(s, t));
          return on ? paths(s, from) * paths(to, t) : 0;
        };
        sums[edge++] += each * (along(a, b) + (graph_.directed ? 0 : along(b, a)));
      });
    }
  }
  return sums;
}

}  // namespace betwixt::testing
