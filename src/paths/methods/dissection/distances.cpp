#include "paths/methods/dissection/distances.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/dissection/distances.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/distance_sums-inl.hpp"
#include "paths/methods/dissection/descent-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

/// The series of 1/(d + o) has a relative error of (o/d)^terms, which is at most 8e-13.
constexpr std::size_t series_terms = 12;
constexpr double widest_spread = 0.098;

struct MergedSources {
  TileArray counts;
  /// In units of the longest shortcut, so that their powers stay within the range of a double.
  std::array<TileArray, series_terms> moments;
  TileArray spreads;  ///< the largest |o|, on the grid
  /// At length d, a lane's gravity is `gravities` times the decay of d + `shifts`.
  TileArray gravities;
  TileArray shifts;
};

/// For add_distance_row(). It takes lengths on the grid.
struct MergedTerms {
  using Ops = TileValues::Ops;
  using Vector = Ops::Vector;

  HWY_INLINE Vector moment(std::size_t k, std::size_t j) const {
    return Ops::load(state.moments[k].data(), j);
  }
  HWY_INLINE Vector reach(std::size_t j) const { return Ops::load(state.counts.data(), j); }
  HWY_INLINE Vector weight(std::size_t j) const { return moment(0, j); }
  HWY_INLINE Vector far(std::size_t j, Vector length) const {
    return (weight(j) * length + moment(1, j) * Ops::all(longest)) * Ops::all(unit);
  }
  HWY_INLINE Vector harmonic(std::size_t j, Vector length) const {
    const Vector inverse = Ops::all(-longest) / length;
    Vector sum = Ops::all(0);
    if (has_spread) {
      HWY_UNROLL(16)
      for (std::size_t k = series_terms - 1; k > 0; --k)
        sum = hn::MulAdd(sum, inverse, moment(k, j));
    }
    return hn::MulAdd(sum, inverse, weight(j)) * inverse * Ops::all(to_harmonic);
  }
  HWY_INLINE Vector gravity(std::size_t j, Vector length) const {
    return Ops::load(state.gravities.data(), j) *
           decay_at<Ops>(decay, (length + Ops::load(state.shifts.data(), j)) * Ops::all(unit));
  }

  const MergedSources& state;
  bool has_spread;
  double longest;
  double unit;  ///< the user's length for 1 on the grid
  Decay decay;
  double to_harmonic = -1 / (longest * unit);
};

class DistanceDescent final : public Descent<DistanceDescent, 0, MergedSources> {
  friend Descent;

 public:
  DistanceDescent(const DissectionTables& tables, const PathTask& task, std::uint64_t bytes)
      : Descent(tables, task, bytes) {
    for (const double radius : query_.radii_from_zero()) limits_.push_back(limit_of(radius));
  }

  Batch run(std::span<const Node> sources, const Accumulators& sums) override {
    bands_ = sums.distances;
    const std::span<const Node> batch = start_batch(sources, 1);
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      MergedSources& state = levels_[0].states[lane / tile_lanes];
      const std::size_t i = lane % tile_lanes;
      state.counts[i] = 1;
      state.moments[0][i] = state.gravities[i] = prepared_.as_source(batch[lane]);
    }
    descend(limits_);
    return {batch.size()};
  }

 private:
  static std::uint64_t link_bytes(const Query& /*query*/) { return 0; }
  static bool skips(const Cell& /*cell*/) { return false; }
  static void leave(std::size_t /*depth*/, const Cell& /*cell*/,
                    std::span<const Node> /*boundary*/) {}

  [[nodiscard]] HWY_INLINE bool admits(std::size_t depth, std::size_t lane,
                                       std::size_t leader) const {
    const Buffer<double>& nearest = levels_[depth].groups.nearest;
    const double spread = levels_[depth - 1].states[lane / tile_lanes].spreads[lane % tile_lanes];
    return std::abs(nearest[lane] - nearest[leader]) + spread <= widest_spread * nearest[leader];
  }

  [[nodiscard]] MergedTerms terms_of(const MergedSources& state) const {
    return {state, has_spread(state), shortcuts_.longest, 1 / shortcuts_.scale, query_.decay};
  }
  static HWY_INLINE bool has_spread(const MergedSources& state) {
    return Values::all(0).any_below(Values::load(state.spreads.data()));
  }

  void enter(std::size_t depth) {
    start_states(depth);
    for (const std::size_t tile : levels_[depth].groups.tiles) merge_tile(depth, tile);
  }

  /// Adds the states of a tile above to those of its lanes' groups.
  HWY_INLINE void merge_tile(std::size_t depth, std::size_t tile) {
    Level& level = levels_[depth];
    const LaneGroups& groups = level.groups;
    const MergedSources& from = levels_[depth - 1].states[tile];
    TileArray offsets{};
    groups.each_lane(tile, [&](std::size_t lane, LaneGroups::Group group) {
      offsets[lane % tile_lanes] = groups.nearest[lane] - groups.nearest[groups.leaders[group]];
    });
    // Σ x·(o + offset)^k from the Σ x·o^k, by the scheme of Pascal's triangle.
    std::array<TileArray, series_terms> moments;
    for (std::size_t j = 0; j < Values::count; ++j) {
      using Ops = Values::Ops;
      const auto offset = Ops::load(offsets.data(), j) * Ops::all(1 / shortcuts_.longest);
      std::array<Ops::Vector, series_terms> moved;
      HWY_UNROLL(16)
      for (std::size_t k = 0; k < series_terms; ++k)
        moved[k] = Ops::load(from.moments[k].data(), j);
      HWY_UNROLL(16)
      for (std::size_t first = 0; first < series_terms; ++first) {
        Ops::store(moved[first], moments[first].data(), j);
        HWY_UNROLL(16)
        for (std::size_t k = series_terms - 1; k > first; --k)
          moved[k] = hn::MulAdd(offset, moved[k - 1], moved[k]);
      }
    }
    // A merged lane's decay starts at the boundary.
    TileArray gravities{};
    if (query_.decay.applies()) {
      Values::of([&](std::size_t j) HWY_ATTR {
        return terms_of(from).gravity(j, Values::Ops::load(&groups.nearest[tile * tile_lanes], j));
      }).store(gravities.data());
    }
    groups.each_lane(tile, [&](std::size_t lane, LaneGroups::Group group) {
      const std::size_t i = lane % tile_lanes;
      const std::size_t at = level.lane_of(group) % tile_lanes;
      MergedSources& to = level.states[level.lane_of(group) / tile_lanes];
      const double spread = std::abs(offsets[i]) + from.spreads[i];
      to.counts[at] += from.counts[i];
      to.moments[0][at] += moments[0][i];
      to.gravities[at] += gravities[i];
      to.shifts[at] = -groups.nearest[groups.leaders[group]];
      if (spread == 0) return;
      to.spreads[at] = std::max(to.spreads[at], spread);
      for (std::size_t k = 1; k < series_terms; ++k) to.moments[k][at] += moments[k][i];
    });
  }

  HWY_NOINLINE void add_tile(std::size_t depth, const Cell& /*cell*/, std::size_t tile,
                             const Rows rows, std::span<const Node> nodes, std::size_t row) const {
    const MergedTerms terms = terms_of(levels_[depth].states[tile]);
    for (const Node v : nodes)
      add_distance_row<tile_lanes>(v, rows[row++].lengths.data(), limits_.data(), bands_, terms);
  }

  std::vector<double> limits_;  ///< of the bands, on the grid
  std::span<const DistanceSums> bands_;
};

}  // namespace

DissectionKind kind_for_distances() {
  return DissectionKind::of<DistanceDescent>();
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(kind_for_distances);

DissectionKind dissection_of_distances(Simd simd) {
  return simd.pick(HWY_DISPATCH_TABLE(kind_for_distances))();
}

}  // namespace betwixt
#endif
