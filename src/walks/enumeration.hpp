// The exact expectation of the walks, by listing them all. For small graphs.
#pragma once

#include <vector>

#include "walks/walker.hpp"

namespace betwixt {

class Enumeration {
 public:
  /// For a whole graph. Under Avoid::nodes a step's odds are 1/length, and otherwise all are alike.
  Enumeration(const Graph& graph, Avoid rule, std::uint32_t kappa);

  /// Adds to each node the probabilities of the walks from `source`, of every length up to κ, that
  /// pass it after their start; or to each arc the probability that a walk uses it. Without
  /// `credits` it only counts the effort, and refuses once all such calls would take too long.
  void explore(Node source, double* credits);

 private:
  struct Frame {
    Node node;
    Arc next;
    double probability;
    double free_mass;
    double below;  ///< the probabilities of this walk and of all that continue it
  };

  /// What a step along an arc may not repeat.
  [[nodiscard]] std::size_t token(Node tail, Arc arc) const;
  [[nodiscard]] double mass(Arc arc) const;
  void push(Node v, double probability);

  Graph graph_;
  Avoid rule_;
  std::uint32_t kappa_;
  Nearness nearness_;
  Buffer<bool> used_;
  std::vector<Frame> stack_;
  std::uint64_t effort_ = 0;
};

}  // namespace betwixt
