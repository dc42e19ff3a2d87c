// The weight of each pair of nodes. The pair (s, t) weighs x(s) × y(t), or else the amount of its
// trips. A set of sources or targets is expressed as weights of 0 and 1.
#pragma once

#include "paths/reduce/mass.hpp"

namespace betwixt {

/// x and y, by node. An empty array means 1 for every node.
struct EndWeights {
  Array<double> sources;
  Array<double> targets;

  [[nodiscard]] double as_source(Node v) const { return sources.empty() ? 1 : sources[v]; }
  [[nodiscard]] double as_target(Node v) const { return targets.empty() ? 1 : targets[v]; }
  [[nodiscard]] Mass mass(Node v) const { return {as_source(v), as_target(v)}; }
  /// Whether x and y differ anywhere.
  [[nodiscard]] bool are_asymmetric() const {
    for (Node v = 0; v < std::max(sources.size(), targets.size()); ++v) {
      if (as_source(v) != as_target(v)) return true;
    }
    return false;
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("sources", sources);
    visit("targets", targets);
  }
};

struct PairWeights {
  EndWeights ends;  ///< empty where there are trips
  /// An arc from each origin to each of its destinations, with the amount as its length. Without
  /// trips it has no nodes.
  Graph trips;
};

}  // namespace betwixt
