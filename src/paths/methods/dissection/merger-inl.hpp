// Passes a lane set's lanes down into a child cell, and their sums back up. Two lanes have the same
// shortest paths within the cell if, on its boundary, their lengths differ by a constant and their
// counts by a factor. Such lanes merge into one lane m, adding their counts P and weights x. With
// P(l) summed over the boundary, lane l gets back the sums of m times
//
//     x(l) / x(m) × P(m) / P(l)        or, for stress, times 1
//
// Highway compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_MERGER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_MERGER_INL
#undef BETWIXT_MERGER_INL
#else
#define BETWIXT_MERGER_INL
#endif

#include "paths/brandes/tile-inl.hpp"
#include "paths/methods/dissection/lane_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

class Merger {
 public:
  /// Scratch, for each lane of a batch.
  static constexpr std::uint64_t bytes_per_lane = 96;

  /// Lanes nearer than `near` to a boundary are not merged, since their tie tolerances differ.
  explicit Merger(double near) : near_(near) {}

  /// Fills the boundary rows and weights of `below`. Its stride and copied tiles must be set.
  void enter(LaneSet& above, std::span<const Node> boundary, LaneSet& below, bool counts_paths) {
    const std::size_t lanes = above.tiles * tile_lanes;
    leaders_.clear();
    const bool merges = below.copied < above.tiles && !boundary.empty();
    if (merges) {
      for (Buffer<double>* const values : {&nearest_, &totals_, &below.factors})
        values->resize(lanes);
      groups_.resize(lanes);
      below.merged_into.resize(lanes);
      table_.resize(std::bit_ceil(2 * lanes));
      std::fill(table_.begin(), table_.end(), Entry());
      each_merged_tile(above, below,
                       [&](std::size_t tile) HWY_ATTR { group_lanes(above, tile, boundary); });
    }
    below.tiles = below.copied + (leaders_.size() + tile_lanes - 1) / tile_lanes;
    below.rows.resize(below.tiles * below.stride);
    below.weights.resize(below.tiles * tile_lanes);
    copy_tiles(above, boundary, below);
    if (!merges) return;
    weigh(above, below, counts_paths);
    gather_leaders(above, boundary, below);
  }

  /// Adds the sums on the boundary of `below` to those of its parent, `above`.
  static void leave(LaneSet& above, std::span<const Node> boundary, LaneSet& below) {
    if (boundary.empty()) return;
    for (std::size_t tile = 0; tile < below.copied; ++tile) {
      for (std::size_t i = 0; i < boundary.size(); ++i) {
        double* const sums = above.tile(below.first_copied + tile)[boundary[i]].sums.data();
        (Values::load(sums) + Values::load(below.tile(tile)[i].sums.data())).store(sums);
      }
    }
    each_merged_tile(above, below, [&](std::size_t tile) HWY_ATTR {
      const Values factors = Values::load(&below.factors[tile * tile_lanes]);
      const std::int64_t* const merged_into = &below.merged_into[tile * tile_lanes];
      LabelRow* const rows = above.tile(tile);
      for (std::size_t i = 0; i < boundary.size(); ++i) {
        double* const sums = rows[boundary[i]].sums.data();
        (Values::load(sums) + factors * Values::gather(below.rows[i].sums.data(), merged_into))
            .store(sums);
      }
    });
  }

 private:
  using Values = TileValues;
  /// The number of a set of lanes that merge into one. Its first lane is its leader.
  using Group = std::uint32_t;
  static constexpr Group unreached = ~Group{0};

  struct Entry {
    std::uint32_t check = 0;  ///< 0 while it is free
    Group group = 0;
  };

  template <class Visitor>
  static HWY_INLINE void each_merged_tile(const LaneSet& above, const LaneSet& below,
                                          const Visitor& visit) {
    for (std::size_t tile = 0; tile < above.tiles; ++tile) {
      if (tile - below.first_copied >= below.copied) visit(tile);
    }
  }

  Group new_group(std::size_t lane) {
    leaders_.push_back(static_cast<std::uint32_t>(lane));
    return static_cast<Group>(leaders_.size() - 1);
  }

  /// Finds each lane's group by a hash, and then checks the lane against the group's leader.
  HWY_INLINE void group_lanes(LaneSet& above, std::size_t tile, std::span<const Node> boundary) {
    const std::size_t first = tile * tile_lanes;
    const std::array<std::uint64_t, tile_lanes> hashes =
        summarize(above.tile(tile), boundary, first);
    std::array<std::int64_t, tile_lanes> places{};
    std::array<std::int64_t, tile_lanes> leaders{};
    Lanes followers = 0;
    for (std::size_t i = 0, lane = first; i < tile_lanes; ++i, ++lane) {
      const Group group = groups_[lane] = totals_[lane] == 0       ? unreached
                                          : nearest_[lane] < near_ ? new_group(lane)
                                                                   : look_up(hashes[i], lane);
      const std::size_t leader = group == unreached ? lane : leaders_[group];
      followers |= Lanes{leader != lane} << i;
      leaders[i] = static_cast<std::int64_t>(leader);
      places[i] = above.place(leader);
    }
    if (followers == 0) return;
    each_lane(followers & unlike_leaders(above, tile, boundary, leaders.data(), places.data()),
              [&](unsigned i) { groups_[first + i] = new_group(first + i); });
  }

  /// Stores each lane's least length and total count on the boundary. Returns a hash of its labels
  /// with that length subtracted and that count divided out.
  HWY_INLINE std::array<std::uint64_t, tile_lanes> summarize(const LabelRow* rows,
                                                             std::span<const Node> boundary,
                                                             std::size_t first) {
    Values nearest = Values::all(no_cutoff);
    Values total = Values::all(0);
    for (const Node row : boundary) {
      nearest = lesser(nearest, Values::load(rows[row].lengths.data()));
      total = total + Values::load(rows[row].paths.data());
    }
    nearest.store(&nearest_[first]);
    total.store(&totals_[first]);
    Values by_lengths = Values::all(0);
    Values by_paths = Values::all(0);
    std::uint32_t random = 1;
    for (const Node row : boundary) {
      const double factor = random *= 0x9E3779B1U;
      const Values paths = Values::load(rows[row].paths.data());
      by_lengths =
          by_lengths +
          (Values::load(rows[row].lengths.data()) - nearest).where_positive(paths) * factor;
      by_paths = by_paths + paths * factor;
    }
    std::array<double, tile_lanes> lengths;
    std::array<double, tile_lanes> shares;
    by_lengths.store(lengths.data());
    (by_paths / total).store(shares.data());
    std::array<std::uint64_t, tile_lanes> hashes;
    for (std::size_t i = 0; i < tile_lanes; ++i) {
      // Equal shares may differ by rounding, so their last 16 bits are left out.
      const std::uint64_t bits = std::bit_cast<std::uint64_t>(lengths[i]) +
                                 ((std::bit_cast<std::uint64_t>(shares[i]) + 0x5555) >> 16U);
      hashes[i] = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15ULL;
    }
    return hashes;
  }

  HWY_INLINE Group look_up(std::uint64_t hash, std::size_t lane) {
    const auto check = static_cast<std::uint32_t>(hash >> 12U) | 1U;
    for (std::size_t at = hash >> 44U;; ++at) {
      Entry& entry = table_[at & (table_.size() - 1)];
      if (entry.check == 0) entry = {check, new_group(lane)};
      if (entry.check == check) return entry.group;
    }
  }

  HWY_INLINE Lanes unlike_leaders(LaneSet& above, std::size_t tile, std::span<const Node> boundary,
                                  const std::int64_t* leaders, const std::int64_t* places) const {
    const Values nearest = Values::load(&nearest_[tile * tile_lanes]);
    const Values leader_nearest = Values::gather(nearest_.data(), leaders);
    const Values factor =
        Values::load(&totals_[tile * tile_lanes]) / Values::gather(totals_.data(), leaders);
    Values excess = Values::all(0);
    for (const Node row : boundary) {
      const LabelRow& own = above.tile(tile)[row];
      const Values paths = Values::load(own.paths.data());
      const Values gap = ((Values::load(own.lengths.data()) - nearest) -
                          (Values::gather(above.rows[row].lengths.data(), places) - leader_nearest))
                             .where_positive(paths);
      const Values surplus = paths - factor * Values::gather(above.rows[row].paths.data(), places);
      excess = greater(excess, greater(magnitude(gap), magnitude(surplus) - paths * 0x1p-47));
    }
    return Values::all(0).below(excess);
  }

  static HWY_INLINE Values magnitude(const Values& values) {
    return Values::of([&](std::size_t j) HWY_ATTR { return hn::Abs(values.parts[j]); });
  }

  static void copy_tiles(LaneSet& above, std::span<const Node> boundary, LaneSet& below) {
    std::copy_n(above.weights.data() + below.first_copied * tile_lanes, below.copied * tile_lanes,
                below.weights.data());
    for (std::size_t tile = 0; tile < below.copied; ++tile) {
      for (std::size_t i = 0; i < boundary.size(); ++i) {
        const LabelRow& from = above.tile(below.first_copied + tile)[boundary[i]];
        fill(below.tile(tile)[i], Values::load(from.lengths.data()),
             Values::load(from.paths.data()));
      }
    }
  }

  void weigh(const LaneSet& above, LaneSet& below, bool counts_paths) {
    const std::size_t first_group = below.copied * tile_lanes;
    double* const weights = below.weights.data() + first_group;
    std::fill(weights, below.weights.end(), 0);
    group_totals_.resize(leaders_.size());
    std::fill(group_totals_.begin(), group_totals_.end(), 0);
    const auto each_merged_lane = [&](const auto& visit) HWY_ATTR {
      each_merged_tile(above, below, [&](std::size_t tile) HWY_ATTR {
        for (std::size_t i = 0; i < tile_lanes; ++i)
          visit(tile * tile_lanes + i, groups_[tile * tile_lanes + i]);
      });
    };
    each_merged_lane([&](std::size_t lane, Group group) HWY_ATTR {
      if (group == unreached) return;
      weights[group] += above.weights[lane];
      group_totals_[group] += totals_[lane];
    });
    each_merged_lane([&](std::size_t lane, Group group) HWY_ATTR {
      below.merged_into[lane] = group == unreached ? 0 : below.place(first_group + group);
      below.factors[lane] = group == unreached ? 0
                            : counts_paths     ? 1
                                               : above.weights[lane] / weights[group] *
                                                 (group_totals_[group] / totals_[lane]);
    });
  }

  void gather_leaders(const LaneSet& above, std::span<const Node> boundary, LaneSet& below) const {
    for (std::size_t first = 0; first < leaders_.size(); first += tile_lanes) {
      std::array<std::int64_t, tile_lanes> places{};
      std::array<double, tile_lanes> factors{};
      for (std::size_t i = 0; i < std::min<std::size_t>(tile_lanes, leaders_.size() - first); ++i) {
        places[i] = above.place(leaders_[first + i]);
        factors[i] = group_totals_[first + i] / totals_[leaders_[first + i]];
      }
      // The padding lanes after the last group get lengths, but no paths and no weight.
      LabelRow* const rows = below.tile(below.copied + first / tile_lanes);
      for (std::size_t i = 0; i < boundary.size(); ++i) {
        const LabelRow& from = above.rows[boundary[i]];
        fill(rows[i], Values::gather(from.lengths.data(), places.data()),
             Values::gather(from.paths.data(), places.data()) * Values::load(factors.data()));
      }
    }
  }

  static HWY_INLINE void fill(LabelRow& row, const Values& lengths, const Values& paths) {
    lengths.store(row.lengths.data());
    paths.store(row.paths.data());
    Values::all(0).store(row.sums.data());
  }

  double near_;
  /// By lane of the lane set above.
  Buffer<double> nearest_;
  Buffer<double> totals_;
  Buffer<Group> groups_;
  /// By group.
  Buffer<std::uint32_t> leaders_;
  Buffer<double> group_totals_;
  Buffer<Entry> table_;
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
