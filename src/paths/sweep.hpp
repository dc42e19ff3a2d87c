// The one sweep behind every shortest-path measure: search from a batch, count paths, sum back.
#pragma once

#include <functional>
#include <memory>

#include "paths/accumulate/passes.hpp"
#include "paths/search/search.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

struct SweepOptions {
  double cutoff = no_cutoff;
  bool edges = false;
  bool endpoints = false;       ///< some pass credits the ends of paths
  bool linear = false;          ///< some pass has Seed::linear
  bool distances_only = false;  ///< with weights: no paths are counted
  bool any_levels = false;      ///< the measure reads no depths or distances from the DAG
  /// Memory that the measure has yet to touch, for its sums and its scores.
  std::uint64_t other_bytes = 0;
};

class Sweep {
 public:
  /// Collective. Refuses the run if even one source at a time would not fit in memory.
  Sweep(const Setting& setting, Space& space, const SweepOptions& options);

  /// Sweeps from the space's sources `first` up to `end`, in as many batches as it takes. For each
  /// batch it calls use(first source, sources), which can then look at dag() and call accumulate().
  void run(std::uint64_t first, std::uint64_t end,
           const std::function<void(std::uint64_t, unsigned)>& use);

  [[nodiscard]] const Dag& dag() const { return search_->dag; }
  [[nodiscard]] unsigned width() const { return batch_.width; }

  void accumulate(std::span<const Pass> passes);

  /// Gives up scratch memory, to make room for sums that grow. Returns false if there is too
  /// little.
  bool yield(std::uint64_t bytes);

 private:
  /// Some searches take more memory, and are chosen only if `needed` bytes still fit with ease.
  void choose_search(std::uint64_t needed);
  void start_afresh();
  [[nodiscard]] unsigned preferred_lanes();
  /// Returns false if the batch does not fit in memory.
  bool search(std::uint64_t first, unsigned count);
  void put_sinks_last();
  void keep_earlier_targets(std::uint64_t unit);
  [[nodiscard]] std::uint64_t row_sets() const;
  [[nodiscard]] std::uint64_t border_bytes() const;  ///< for each reached node

  const Setting& setting_;
  const Space& space_;
  SweepOptions options_;
  SearchScope scope_;
  std::unique_ptr<Search> (*make_search_)(const SearchScope&) = nullptr;
  std::unique_ptr<Search> search_;
  Border border_;
  Buffer<double> leaves_;
  Buffer<double> paths_;
  Buffer<double> sums_;
  Buffer<double> depths_;
  Buffer<double> target_weights_;
  Buffer<Lanes> needed_;
  std::array<Node, max_lanes> sources_{};
  std::array<double, max_lanes> source_weights_{};
  Batch batch_;

  std::uint64_t comfortable_ = 0;  ///< scratch bytes that narrower batches are worth keeping to
  std::uint64_t affordable_ = 0;   ///< scratch bytes that can be had at all
  unsigned most_lanes_;
  bool lanes_fixed_;

  std::uint64_t runs_ = 0;
  bool probing_ = false;
  double visits_ = 0;
  double lane_visits_ = 0;
};

}  // namespace betwixt
