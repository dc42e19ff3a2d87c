// The cluster of high-scoring nodes that first holds a network together.
#pragma once

#include "analysis/ranking.hpp"

namespace betwixt {

/// All within the largest (weak) component. Element k of a curve is for k nodes added or removed.
struct Backbone {
  std::vector<Node> nodes;  ///< ascending
  Node peak = 0;            ///< the nodes added where `mean_cluster` peaks
  Buffer<double>
      mean_cluster;  ///< Σs²/Σs over the clusters but the largest, as top nodes are added
  Buffer<double> largest_cluster;  ///< meanwhile
  Buffer<double> after_attack;     ///< the largest component, as top nodes are removed
  Buffer<double> after_chance;     ///< the same, as random nodes are

  Attributes
      summary;  ///< the sizes of the component, of the top that percolates, and of the backbone

  /// By the names that files give them.
  [[nodiscard]] std::vector<std::pair<std::string, Series>> curves() const;
  /// The curves at some fractions of the nodes, as fractions of the component.
  [[nodiscard]] std::vector<Attributes> curves_at(std::span<const double> fractions) const;
};

/// `seed` is for the random removal. With a `share`, the backbone is that share of the top nodes,
/// joined or not. Without, it warns where there is no clear point of percolation.
Backbone find_backbone(const Graph& graph, Series scores, std::uint64_t seed,
                       std::optional<double> share, const Notes& notes);

/// The column that `wanted` names, or the main one. Refuses any but scores of nodes.
std::string backbone_measure(const Result& whole, const std::string& wanted);
/// The backbone by such a `measure`, on the `network` that the result was computed on. As a result,
/// it has all the columns of the `whole` for its own nodes and edges.
std::pair<Result, Backbone> backbone_of(const Result& whole, const std::string& measure,
                                        const Network& network, std::uint64_t seed,
                                        std::optional<double> share, const Notes& notes);

/// Whether any cluster but the largest has ever had two nodes.
inline bool is_clear_peak(double mean_cluster) {
  return mean_cluster > 1;
}
std::string why_no_percolation();

/// Two lines, from a summary.
std::string backbone_in_words(const Attributes& summary, const std::string& measure);

}  // namespace betwixt
