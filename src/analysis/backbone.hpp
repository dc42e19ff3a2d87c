// The cluster of high-scoring nodes that first holds a network together.
#pragma once

#include <vector>

#include "analysis/correlation.hpp"
#include "io/hdf5/file_kinds.hpp"
#include "report/text_table.hpp"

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

  void write_curves(Hdf5Writer& file) const;
  /// The curves at some shares of the nodes, as shares of the component.
  [[nodiscard]] std::vector<Attributes> curves_at(std::span<const double> shares) const;
};

Backbone find_backbone(const Graph& graph, Series scores, std::uint64_t seed);

}  // namespace betwixt
