// The weights of pairs by their definitions, for the naive reference; and such weights by chance.
#pragma once

#include <vector>

#include "betwixt/options.hpp"
#include "graph/graph.hpp"

namespace betwixt::testing {

class NaiveWeights {
 public:
  NaiveWeights(const Graph& graph, v2::BetweennessOptions options);

  /// With the sets and the decay.
  [[nodiscard]] double counted(Node s, Node t, double distance) const;
  /// From sums over ordered pairs. Unless they `serve_all` pairs, they are by node.
  [[nodiscard]] std::vector<double> scores(std::vector<double> sums, bool serve_all) const;

 private:
  /// The weight of the pairs that do not end at this node.
  [[nodiscard]] double served_by(Node v) const;

  v2::BetweennessOptions options_;
  bool halved_;
  std::vector<std::vector<double>> table_;
};

/// From 1e-6 to 1e6. By the seed, few or most are 0, and they take many values or only a few.
v2::NodeWeights wide_weights(Node nodes, unsigned seed);

/// By the seed: weights for both ends, for one, or others for each.
template <class Options>
Options with_weights(Options options, Node nodes, unsigned seed) {
  const unsigned kind = seed * 2654435761U >> 29U;
  if (kind < 4) options.node_weights = wide_weights(nodes, seed);
  if (kind >= 4 && kind != 7) options.source_weights = wide_weights(nodes, seed);
  if (kind >= 5) options.target_weights = wide_weights(nodes, seed + 1001);
  return options;
}

/// With such amounts, and with repeats and trips that go nowhere.
std::vector<v2::Trip> random_trips(Node nodes, unsigned seed);

}  // namespace betwixt::testing
