// From scores to findings. The figures have the names of the program's --json output, and
// docs/measures.md defines them.
//
// The errors listed here are BadInput. A function that takes a Context also throws Cancelled once
// Context::cancelled returns true. In the times, n is the number of scores and m that of edges.
#pragma once

#include "betwixt/result.hpp"

namespace betwixt::v2 {

struct CompareOptions {
  std::string column{};        ///< of the reference; empty: its main one
  std::string other_column{};  ///< empty: the same if the other has it, or else its main one
  bool edges = false;          ///< implied if a result scores only edges

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(column, Field{"column"});
    visit(other_column, Field{"other_column"});
    visit(edges, Field{"edges"});
  }
};

struct ScalingOptions {
  bool check = true;  ///< hold the shells against an estimate on their graph

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(check, Field{"check"});
  }
};

struct Scaling {
  Figures summary;  ///< L, complete, l_star, frozen, top_1_percent_found, verdict and more
  std::vector<Figures> shells;  ///< for each length
  std::vector<double> predicted_betweenness;
};

struct BackboneOptions {
  std::uint64_t seed = 1;         ///< for the random removal
  std::optional<double> share{};  ///< take so much of the top, and not the cluster that percolates

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(seed, fields::seed);
    visit(share, Field{"share"});
  }
};

struct Backbone {
  Figures summary;
  std::vector<Node> nodes;  ///< ascending
  /// mean_cluster, largest_cluster, largest_after_attack and largest_after_random. Element k is for
  /// k nodes added or removed.
  std::map<std::string, std::vector<double>> curves;
};

namespace detail {
BETWIXT_API Figures compare_results(const Result& reference, const Result& other, const Call& call);
BETWIXT_API Figures compare_scores(std::span<const double> reference, std::span<const double> other,
                                   const Call& call);
BETWIXT_API Scaling find_scaling(const Result& shells, const Call& call);
BETWIXT_API Backbone find_backbone(const Graph& graph, std::span<const double> scores,
                                   const Call& call);
}  // namespace detail

/// The indices of the `count` highest scores, highest first. Scores that are equal but for rounding
/// keep their order.
/// Errors: a score is not finite.
/// Time: O(n log n).
BETWIXT_API std::vector<std::size_t> top(std::span<const double> scores, std::size_t count = 10);

/// How well two results agree: pearson, spearman, kendall, the overlap of their top 1, 5 and 10 %,
/// and more. Their rows are matched by label.
/// Errors: a result lacks the column, or has no scores; no labels match.
/// Time: O(n log n), plus a pass over each result's graph.
BETWIXT_LOCAL inline Figures compare(const Result& reference, const Result& other,
                                     const CompareOptions& options = {},
                                     const Context& context = {}) {
  return detail::compare_results(reference, other, detail::call_with(options, context));
}

/// The same figures for two lists of scores of the same items.
/// Errors: the lists are empty or differ in size; a score is not finite.
/// Time: O(n log n).
BETWIXT_LOCAL inline Figures compare(std::span<const double> reference,
                                     std::span<const double> other, const Context& context = {}) {
  return detail::compare_scores(reference, other, detail::call_with(CompareOptions(), context));
}

/// Whether the L of a result of shells() is large enough for its top nodes to be those of the full
/// betweenness, and the full betweenness that it predicts.
/// Errors: the result is not of shells(), was made with `radii` or weights of nodes, is directed
/// without `endpoints`, or has no shells.
/// Time: O(L n log n), plus one estimate() with `check`, unless the shells cover all pairs.
BETWIXT_LOCAL inline Scaling scaling(const Result& shells, const ScalingOptions& options = {},
                                     const Context& context = {}) {
  return detail::find_scaling(shells, detail::call_with(options, context));
}

/// The cluster of top nodes that first holds the graph together. The nodes of the largest component
/// are added by falling score, until the mean size of the clusters other than the largest peaks.
/// The backbone is the largest cluster one node later.
/// Errors: the graph has no nodes; there is not one finite score for each node; `share` is not in
/// (0, 1].
/// Time: O((n + m) log n).
BETWIXT_LOCAL inline Backbone backbone(const Graph& graph, std::span<const double> scores,
                                       const BackboneOptions& options = {},
                                       const Context& context = {}) {
  return detail::find_backbone(graph, scores, detail::call_with(options, context));
}

}  // namespace betwixt::v2
