#include "helpers/all_pairs.hpp"

#include <cmath>
#include <numeric>

namespace betwixt::testing {
namespace {

bool ties(double a, double b) {
  return std::abs(a - b) <= 1e-10 * b && std::isfinite(b);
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

std::vector<AllPairs::Target> AllPairs::targets_of(Node s, const Worth& worth) const {
  std::vector<Target> targets;
  for (Node t = 0; t < graph_.nodes(); ++t) {
    const double each = within(s, t, INFINITY) ? worth(s, t) : 0;
    if (each != 0) targets.push_back({t, distance(s, t), each});
  }
  return targets;
}

std::vector<double> AllPairs::node_sums(const Worth& worth, bool endpoints) const {
  std::vector<double> sums(graph_.nodes());
  for (Node s = 0; s < graph_.nodes(); ++s) {
    const std::vector<Target> targets = targets_of(s, worth);
    for (Node v = 0; v < graph_.nodes(); ++v) {
      const double before = distance(s, v);
      const double* after = distance_[v].data();
      for (const auto& [t, whole, each] : targets) {
        if (ties(before + after[t], whole) && (endpoints || (v != s && v != t)))
          sums[v] += each * (paths(s, v) * paths(v, t));
      }
    }
  }
  return sums;
}

std::vector<double> AllPairs::edge_sums(const Worth& worth) const {
  std::vector<double> sums(graph_.edges());
  for (Node s = 0; s < graph_.nodes(); ++s) {
    const std::vector<Target> targets = targets_of(s, worth);
    const auto along = [&](Node from, Node to, Arc arc) {
      const double before = distance(s, from) + graph_.length(arc);
      const double* after = distance_[to].data();
      double sum = 0;
      for (const auto& [t, whole, each] : targets) {
        if (ties(before + after[t], whole)) sum += each * (paths(s, from) * paths(to, t));
      }
      return sum;
    };
    std::size_t edge = 0;
    graph_.each_edge([&](Node a, Node b, Arc arc) {
      sums[edge++] += along(a, b, arc) + (graph_.directed ? 0 : along(b, a, arc));
    });
  }
  return sums;
}

}  // namespace betwixt::testing
