// The graph as the sweep sees it, its sources in the order of the batches, and the way back from
// sums on that graph to scores on the user's.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/halo.hpp"
#include "engine/measure.hpp"
#include "paths/prepare/reduction.hpp"

namespace betwixt {

/// Nodes of the whole graph, the same on every rank. Nothing means all of them.
using NodeSet = std::optional<std::vector<Node>>;

struct SpaceOptions {
  NodeSet sources;  ///< may repeat nodes
  NodeSet targets;
  std::size_t batch = 64;   ///< sources in a unit; 0 keeps them in the given order
  bool reverse = false;     ///< search against the arcs
  Reductions reductions{};  ///< those that the measure allows
  /// Every source, to any distance: work that repays more preparation, and takes no note of depths.
  bool all_pairs = false;
  /// With all_pairs: sweep feeders with their heads, which suits only the inner nodes of paths.
  bool fold_feeders = false;
};

/// Whether the units of a plan with this scheme have the feeders folded.
bool folds_feeders(std::string_view scheme);

class Space {
 public:
  /// Collective.
  Space(const Setting& setting, const SpaceOptions& options);

  [[nodiscard]] const Graph& graph() const { return searched_.graph; }
  [[nodiscard]] Halo* halo() const { return halo_.get(); }
  /// Whether sums at this node count here, as they do not at a ghost.
  [[nodiscard]] bool owns(Node v) const { return !halo_ || halo_->owns(v); }

  /// One unit for each batch of sources.
  [[nodiscard]] Plan plan() const;
  [[nodiscard]] std::uint64_t source_count() const { return source_count_; }
  [[nodiscard]] std::uint64_t unit_begin(std::uint64_t unit) const {
    return std::min(unit * batch_, source_count_);
  }
  /// no_node if another rank owns it.
  [[nodiscard]] Node source(std::uint64_t index) const;
  [[nodiscard]] double source_weight(std::uint64_t index) const {
    return searched_.source_weights.empty() ? 1 : searched_.source_weights[source(index)];
  }
  /// Whether a source's weight beyond 1 is the number of its feeders.
  [[nodiscard]] bool has_feeders() const { return folds_feeders(scheme_); }
  /// Null where all are 1.
  [[nodiscard]] const double* target_weights() const { return or_null(searched_.target_weights); }
  [[nodiscard]] const double* copies() const { return or_null(searched_.copies); }

  /// The unit in which each node is a source, where a pair may be swept from one end for both.
  /// Otherwise empty.
  [[nodiscard]] std::span<const Node> units() const { return units_; }

  [[nodiscard]] Shape node_shape(Spread when_replicated = Spread::added) const;
  [[nodiscard]] Shape arc_shape() const;
  /// Memory for one sum over the nodes or arcs and the column of scores made from it.
  [[nodiscard]] std::uint64_t bytes_for(std::uint64_t node_sums, std::uint64_t arc_sums) const;

  /// The user's nodes or edges with `scale` times the sums. `sums` hold a `share` of the sources.
  /// What the reductions worked out in closed form is added.
  [[nodiscard]] Buffer<double> node_scores(const Sum<double>& sums, double scale = 1,
                                           double share = 1) const;
  [[nodiscard]] Buffer<double> edge_scores(const Sum<double>& sums, double scale = 1,
                                           double share = 1) const;

 private:
  static const double* or_null(const Array<double>& values) {
    return values.empty() ? nullptr : values.data();
  }
  void prepare_whole(const SpaceOptions& options);
  void prepare_part(const SpaceOptions& options);

  const Setting& setting_;
  std::uint64_t batch_;
  WeightedNodes searched_;
  Array<Node> sources_;  ///< empty when a partitioned graph has all its nodes as sources
  Array<Node> units_;
  std::uint64_t source_count_ = 0;
  std::string scheme_;
  std::unique_ptr<Halo> halo_;            ///< partitioned
  std::unique_ptr<Reduction> reduction_;  ///< replicated, on the root
};

/// For stress that no double can hold.
[[noreturn]] void refuse_overflow();

}  // namespace betwixt
