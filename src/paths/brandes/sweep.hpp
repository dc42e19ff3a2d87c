// One worker's sweep: search from a batch of sources, count the paths, and sum the dependencies.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "paths/brandes/bands.hpp"
#include "paths/brandes/sweep_setup.hpp"

namespace betwixt {

class Sweep {
 public:
  Sweep(const SweepSetup& setup, const WorkerState& state);
  Sweep(const Sweep&) = delete;
  Sweep& operator=(const Sweep&) = delete;

  /// Sweeps from the sources `first` up to `end`, in as many batches as it takes. For each batch it
  /// calls use(its first source), which can then look at dag() and call accumulate().
  void run(std::uint64_t first, std::uint64_t end, const std::function<void(std::uint64_t)>& use);

  [[nodiscard]] const Dag& dag() const { return search_->dag; }
  [[nodiscard]] const Batch& batch() const { return batch_; }
  [[nodiscard]] unsigned width() const { return batch_.width; }
  /// The batch's sources by lane; no_node for a source that another rank owns.
  [[nodiscard]] std::span<const Node> sources() const { return batch_.sources; }
  [[nodiscard]] bool is_lean() const { return lean_; }
  [[nodiscard]] const Communicator& team() const { return team_; }

  void accumulate(std::span<const Pass> passes);

  /// As for bands_within(). The bands are valid until the next batch.
  std::vector<Band> find_bands(std::span<const double> radii);
  /// Like accumulate(passes), but counts only the targets in one band from find_bands().
  void accumulate(std::span<const Pass> passes, const Band& band);

  /// Shrinks the scratch budget so that the sums can grow to `bytes`. Returns false if it cannot.
  bool make_room_for_sums(std::uint64_t bytes);

 private:
  void start_afresh();
  [[nodiscard]] unsigned preferred_lanes();
  /// Returns false if the batch does not fit in memory.
  bool search(std::uint64_t first, unsigned count);
  void take_sources(std::uint64_t first, unsigned count);
  void mark_sources(const Dag& paths, bool mark);
  void put_sinks_last();
  void weigh_earlier_targets();
  /// Call after a batch of `count` sources did not fit. Returns false if it cannot shrink further.
  bool take_less_memory(unsigned count);
  void run_passes(Batch batch, Dag& paths, std::span<const Pass> passes);

  const SweepSetup& setup_;
  const Query& query_;
  SweepMemory memory_;
  const PreparedGraph& prepared_;
  Communicator team_;
  std::optional<Halo> halo_;
  SearchScope scope_;
  std::unique_ptr<Search> search_;
  HaloArcs halo_arcs_;
  Buffer<double> paths_;    ///< σ, as in Batch
  Buffer<double> sums_;     ///< c
  Buffer<bool> is_source_;  ///< false between passes
  Buffer<double> depths_;
  Buffer<double> decay_;
  Buffer<Lanes> band_lanes_;
  /// The DAG arcs that lead into one band, and for each node the lanes in which it is in the band.
  Dag band_paths_;
  Buffer<Lanes> band_targets_;
  Buffer<double> paths_by_hops_;
  Buffer<Lanes> band_needed_;
  /// For pairs counted from one end: each reached node's weight as a target of this unit.
  Buffer<double> target_weights_;
  std::array<Overflows, 2> overflows_;
  std::array<Node, max_lanes> sources_{};
  std::array<double, max_lanes> source_weights_{};
  std::array<Destinations, max_lanes> destinations_{};
  Batch batch_;

  std::uint64_t sum_bytes_;
  std::uint64_t affordable_;   ///< the hard limit on scratch bytes
  std::uint64_t comfortable_;  ///< batches are made narrower to keep their scratch within this
  bool lanes_fixed_ = false;
  unsigned most_lanes_ = max_lanes;
  unsigned widest_tile_ = tile_lanes;
  bool lean_ = false;

  /// For preferred_lanes(): counts of the visits, and of their lanes, in the measured batches.
  std::uint64_t runs_ = 0;
  bool probing_ = false;
  double visits_ = 0;
  double lane_visits_ = 0;
};

}  // namespace betwixt
