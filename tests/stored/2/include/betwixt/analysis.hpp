// From scores to findings. The figures have the names of the program's --json output.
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

/// The places of the `count` highest scores, falling. Those that are equal but for rounding keep
/// their order.
BETWIXT_API std::vector<std::size_t> top(std::span<const double> scores, std::size_t count = 10);

/// How well two results agree. Their rows are matched by label.
BETWIXT_LOCAL inline Figures compare(const Result& reference, const Result& other,
                                     const CompareOptions& options = {},
                                     const Context& context = {}) {
  return detail::compare_results(reference, other, detail::call_with(options, context));
}

/// The same for two lists of scores of the same items.
BETWIXT_LOCAL inline Figures compare(std::span<const double> reference,
                                     std::span<const double> other, const Context& context = {}) {
  return detail::compare_scores(reference, other, detail::call_with(CompareOptions(), context));
}

/// Whether the L of a result of shells() is large enough, and the full betweenness that it
/// predicts.
BETWIXT_LOCAL inline Scaling scaling(const Result& shells, const ScalingOptions& options = {},
                                     const Context& context = {}) {
  return detail::find_scaling(shells, detail::call_with(options, context));
}

/// The cluster of top nodes that first holds the graph together, from a score for each node.
BETWIXT_LOCAL inline Backbone backbone(const Graph& graph, std::span<const double> scores,
                                       const BackboneOptions& options = {},
                                       const Context& context = {}) {
  return detail::find_backbone(graph, scores, detail::call_with(options, context));
}

}  // namespace betwixt::v2
