// Finds the shortest paths from a batch of sources.
#pragma once

#include <cmath>
#include <memory>

#include "engine/halo.hpp"
#include "engine/simd.hpp"
#include "paths/brandes/dag.hpp"
#include "paths/resources.hpp"
#include "support/error.hpp"

namespace betwixt {

/// What a search is to cover. Each worker has a copy, with its own halo.
struct SearchScope {
  Graph graph;
  Halo* halo = nullptr;  ///< when the graph is a rank's part of a larger one
  double cutoff = no_cutoff;
  bool edges = false;           ///< record which arc of the graph each DAG arc is
  bool distances_only = false;  ///< with weights: stop before the DAG
  /// Every node's visit and distance are read. Otherwise a single-source search omits them.
  bool distances = true;
  Simd simd;
  /// For each arc of the graph, the arc that gets its dependencies. Empty if that is itself.
  std::span<const Arc> credited_arcs;
  Node largest_in_degree = 0;   ///< with weights
  Node cached_nodes = 500'000;  ///< above this many, arrays over all nodes outgrow the cache
};

/// What a batch may take: the DAG, the search's own scratch, and `row_bytes` for each reached node.
struct MemoryAllowance {
  std::uint64_t bytes = 0;
  std::uint64_t row_bytes = 0;
};

class Search {
 public:
  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Announces the sources of the next calls of run(), in their order, for a search that works
  /// ahead. The span must outlive those calls.
  virtual void expect(std::span<const Node> /*sources*/) {}

  /// Fills `dag`, with sources[i] in lane i of `width`; no_node stands for another rank's source.
  /// Returns false, on all the ranks of a halo, if the allowance is too small. The search is then
  /// of no further use.
  virtual bool run(std::span<const Node> sources, unsigned width, MemoryAllowance allowance) = 0;

  /// Completes the DAG. Given weights of `targets` by node, it keeps only the paths that lead to
  /// a target of weight above 0. Returns false as run() does.
  virtual bool finish(const double* targets, Node nodes) {
    if (targets == nullptr) return true;
    needed_.resize(dag.compact ? dag.reached.size() : nodes);
    for (const Node v : dag.reached) needed_[dag.slot(v)] = targets[v] > 0 ? ~Lanes{0} : 0;
    dag.prune(needed_);
    for (const Node v : dag.live()) needed_[dag.slot(v)] = 0;
    return true;
  }

  Dag dag;

 private:
  Buffer<Lanes> needed_;  ///< by slot, and zero between batches
};

/// The least length that is not within a cutoff under the tie rule.
inline double first_length_beyond(double cutoff) {
  return std::nextafter(last_length_within(cutoff), no_cutoff);
}

/// For a node that, after rounding, is no farther from the source than all its predecessors.
[[noreturn]] inline void refuse_vanishing_length() {
  refuse(
      "a weight is so small that it vanishes when it is added to a path's length; raise such "
      "weights with `min_weight`");
}

/// How a step of a search ended. Where ranks differ, the last value in this list wins.
enum class Step : std::uint64_t { finished, continuing, out_of_room };

inline Step agree(const Halo* halo, Step step) {
  return halo == nullptr ? step : Step{halo->team().max(static_cast<std::uint64_t>(step))};
}

}  // namespace betwixt
