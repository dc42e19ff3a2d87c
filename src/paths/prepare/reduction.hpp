// Makes a graph smaller and better ordered for betweenness, and carries the scores back.
#pragma once

#include <memory>
#include <vector>

#include "graph/build.hpp"
#include "graph/graph.hpp"

namespace betwixt {

/// A graph whose nodes may stand for several. An empty array means 1 for every node.
struct WeightedNodes {
  Graph graph;
  Array<double> source_weights;  ///< how many sources a node stands for
  Array<double> target_weights;  ///< how many targets each of its copies stands for
  Array<double> copies;          ///< how many interchangeable nodes it is

  [[nodiscard]] double as_source(Node v) const {
    return source_weights.empty() ? 1 : source_weights[v];
  }
  [[nodiscard]] double as_target(Node v) const {
    return target_weights.empty() ? 1 : target_weights[v];
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(graph, source_weights, target_weights, copies);
  }
};

/// Reductions hold for betweenness over all path lengths on an undirected graph, and nothing else.
struct Reductions {
  bool blocks = false;    ///< split at cut vertices; this folds trees too
  bool twins = false;     ///< merge nodes with the same neighbours; without weights only
  bool symmetry = false;  ///< sweep each pair from one end only
  bool endpoints =
      false;  ///< not a reduction: with `blocks`, credit the ends of paths in closed form

  bool edges = true;  ///< nor this: keep what it takes to carry edge scores back

  [[nodiscard]] bool any() const { return blocks || twins || symmetry; }
};

/// One step from a graph to a smaller one. Scores are sums over ordered pairs.
class Stage {
 public:
  /// An edge's score is `known` plus `share` of the score of `edge` in the smaller graph.
  struct Image {
    Edge edge{no_node, no_node};
    double share = 1;
    double known = 0;
  };

  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  [[nodiscard]] virtual Buffer<double> node_scores(std::span<const double> smaller) const = 0;
  [[nodiscard]] virtual Image image(Edge edge) const = 0;
};

/// These replace `graph` by the smaller one. Twins are left alone where there are hardly any.
std::unique_ptr<Stage> split_into_blocks(WeightedNodes& graph, Reductions wanted);
std::unique_ptr<Stage> merge_twins(WeightedNodes& graph);

class Reduction {
 public:
  /// Applies the reductions, then numbers the nodes breadth-first from the hubs, so that the rows
  /// that a search uses together lie together.
  Reduction(WeightedNodes graph, Reductions reductions);

  WeightedNodes take_graph() { return std::move(reduced_); }
  /// A node's new number. Only without reductions.
  [[nodiscard]] Node image(Node v) const { return places_[v]; }

  [[nodiscard]] Buffer<double> node_scores(Buffer<double> reduced) const;
  /// In the order of the edges of `original`, from `scale` times the sums on the arcs of `reduced`.
  [[nodiscard]] Buffer<double> edge_scores(const Graph& original, const Graph& reduced,
                                           std::span<const double> arcs, double scale) const;

 private:
  std::vector<std::unique_ptr<Stage>> stages_;
  Buffer<Node> places_;
  WeightedNodes reduced_;
};

}  // namespace betwixt
