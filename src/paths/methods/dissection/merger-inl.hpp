// Passes a lane set's lanes down into a child cell. Two lanes have the same shortest paths within
// the cell if, on its boundary, their lengths differ by a constant and their counts by a factor.
// Such lanes are merged.
//
// Limits of distance restrict that. A lane is dropped if the whole cell is out of its range. If a
// limit may cross the cell, the lane merges only with lanes at the very same distance. Otherwise it
// merges with those that have the whole cell in the same band.
//
// Highway compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_MERGER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_MERGER_INL
#undef BETWIXT_MERGER_INL
#else
#define BETWIXT_MERGER_INL
#endif

#include "paths/methods/dissection/cell_tree.hpp"
#include "paths/methods/dissection/upward_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

template <std::size_t Passes>
class Merger {
 public:
  using Set = LaneSet<Passes>;

  /// Scratch, for each lane of a batch.
  static constexpr std::uint64_t bytes_per_lane = 48;

  /// Lanes nearer than `near` to a boundary are not merged, since their tie tolerances differ.
  explicit Merger(double near) : near_(near) {}

  /// Band b has the lengths above limits[b] and up to limits[b + 1]. Empty means no limits.
  void set_limits(std::span<const double> limits) { limits_ = limits; }

  /// Whether a lane of this tile of the parent may have a target in the cell.
  bool enters(const LabelRow<Passes>* rows, const Boundary& boundary) const {
    return limits_.empty() ||
           in_range(nearest_of(rows, boundary), farthest_of(rows, boundary)) != 0;
  }

  /// Groups the lanes of the tiles that `below` does not copy. A lane joins a group only if
  /// admits(lane, leader) agrees.
  template <class Admits>
  void group(Set& above, const Boundary& boundary, const Set& below, LaneGroups& groups,
             const Admits& admits) {
    groups.tiles.clear();
    groups.leaders.clear();
    if (below.copied == above.tiles || boundary.rows.empty()) return;
    const std::size_t lanes = above.tiles * tile_lanes;
    for (Buffer<double>* const values : {&groups.nearest, &groups.paths, &keys_})
      values->resize(lanes);
    groups.of_lanes.resize(lanes);
    table_.resize(std::bit_ceil(2 * lanes));
    std::fill(table_.begin(), table_.end(), Entry());
    for (std::size_t tile = 0; tile < above.tiles; ++tile) {
      if (tile - below.first_copied >= below.copied)
        group_tile(above, tile, boundary, groups, admits);
    }
  }

  /// Fills the boundary rows of `below`: first the copied tiles, and then a lane for each leader.
  static void fill(Set& above, std::span<const Node> boundary,
                   std::span<const std::uint32_t> leaders, Set& below) {
    below.tiles = below.copied + (leaders.size() + tile_lanes - 1) / tile_lanes;
    below.rows.resize(below.tiles * below.stride);
    below.set_last_lanes(leaders.size());
    if (leaders.empty() && below.first_copied + below.copied == above.tiles)
      below.last_lanes = above.last_lanes;
    for (std::size_t tile = 0; tile < below.copied; ++tile) {
      for (std::size_t i = 0; i < boundary.size(); ++i) {
        const Row& from = above.tile(below.first_copied + tile)[boundary[i]];
        Row& to = below.tile(tile)[i];
        Values::load(from.lengths.data()).store(to.lengths.data());
        if constexpr (Passes > 0) {
          Values::load(from.paths.data()).store(to.paths.data());
          zero_sums(to);
        }
      }
    }
    for (std::size_t first = 0; first < leaders.size(); first += tile_lanes) {
      // The padding lanes after the last leader repeat it. They have no weight.
      std::array<std::int64_t, tile_lanes> places;
      for (std::size_t i = 0; i < tile_lanes; ++i)
        places[i] = above.place(leaders[std::min(first + i, leaders.size() - 1)]);
      Row* const rows = below.tile(below.copied + first / tile_lanes);
      for (std::size_t i = 0; i < boundary.size(); ++i) {
        const Row& from = above.rows[boundary[i]];
        Values::gather(from.lengths.data(), places.data()).store(rows[i].lengths.data());
        if constexpr (Passes > 0) {
          Values::gather(from.paths.data(), places.data()).store(rows[i].paths.data());
          zero_sums(rows[i]);
        }
      }
    }
  }

 private:
  using Values = TileValues;
  using Row = LabelRow<Passes>;
  using Group = LaneGroups::Group;
  using Hashes = std::array<std::uint64_t, tile_lanes>;

  struct Entry {
    std::uint32_t check = 0;  ///< 0 while it is free
    Group group = 0;
  };

  static HWY_INLINE Values nearest_of(const Row* rows, const Boundary& boundary) {
    Values nearest = Values::all(no_cutoff);
    for (const Node row : boundary.rows)
      nearest = lesser(nearest, Values::load(rows[row].lengths.data()));
    return nearest;
  }

  /// No node that a lane reaches in the cell is farther than this; see Boundary.
  static HWY_INLINE Values farthest_of(const Row* rows, const Boundary& boundary) {
    Values by_radii = Values::all(0);
    Values last_entry = Values::all(0);
    for (std::size_t i = 0; i < boundary.rows.size(); ++i) {
      const Values lengths = Values::load(rows[boundary.rows[i]].lengths.data());
      by_radii = greater(by_radii, lengths + boundary.radii[i]);
      last_entry = greater(last_entry, where_finite(lengths, lengths));
    }
    return lesser(by_radii, last_entry + boundary.depth);
  }

  static HWY_INLINE Values where_finite(const Values& values, const Values& lengths) {
    return values.where_within(lengths, Values::all(std::numeric_limits<double>::max()));
  }

  [[nodiscard]] HWY_INLINE Lanes in_range(const Values& nearest, const Values& farthest) const {
    return nearest.below(Values::all(limits_.back())) & Values::all(limits_[0]).below(farthest);
  }

  /// Lanes merge only if their keys are equal. Where a limit may cross the cell, the key is the
  /// lane's distance. Otherwise it is minus the number of its band.
  [[nodiscard]] HWY_INLINE Values keys_of(const Values& nearest, const Values& farthest) const {
    Values band = Values::all(0);
    Values last_band = Values::all(0);
    for (const double limit : limits_) {
      band = band + Values::all(1).where_positive(nearest + -limit);
      last_band = last_band + Values::all(1).where_positive(farthest + -limit);
    }
    return (Values::all(0) - band).where_within(last_band, band, nearest);
  }

  /// Finds each lane's group by a hash, and then checks the lane against the group's leader.
  template <class Admits>
  HWY_INLINE void group_tile(Set& above, std::size_t tile, const Boundary& boundary,
                             LaneGroups& groups, const Admits& admits) {
    const std::size_t first = tile * tile_lanes;
    const Values nearest = nearest_of(above.tile(tile), boundary);
    Lanes entering = nearest.below(Values::all(limits_.empty() ? no_cutoff : limits_.back()));
    Values keys = Values::all(0);
    if (entering != 0 && !limits_.empty()) {
      const Values farthest = farthest_of(above.tile(tile), boundary);
      entering = in_range(nearest, farthest);
      keys = keys_of(nearest, farthest);
    }
    if (tile + 1 == above.tiles) entering &= above.last_lanes;
    if (entering == 0) return;
    groups.tiles.push_back(static_cast<std::uint32_t>(tile));
    nearest.store(&groups.nearest[first]);
    keys.store(&keys_[first]);
    const Hashes hashes =
        hash(above.tile(tile), boundary.rows, nearest, keys, &groups.paths[first]);

    std::array<std::int64_t, tile_lanes> places{};
    std::array<std::int64_t, tile_lanes> leaders{};
    Lanes followers = 0;
    for (std::size_t i = 0, lane = first; i < tile_lanes; ++i, ++lane) {
      const Group group = groups.of_lanes[lane] = (entering >> i & 1U) == 0 ? LaneGroups::dropped
                                                  : groups.nearest[lane] < near_
                                                      ? new_group(lane, groups)
                                                      : look_up(hashes[i], lane, groups, admits);
      const std::size_t leader = group == LaneGroups::dropped ? lane : groups.leaders[group];
      followers |= Lanes{leader != lane} << i;
      leaders[i] = static_cast<std::int64_t>(leader);
      places[i] = above.place(leader);
    }
    if (followers == 0) return;
    each_lane(followers &
                  unlike_leaders(above, tile, boundary.rows, groups, leaders.data(), places.data()),
              [&](unsigned i) { groups.of_lanes[first + i] = new_group(first + i, groups); });
  }

  static Group new_group(std::size_t lane, LaneGroups& groups) {
    groups.leaders.push_back(static_cast<std::uint32_t>(lane));
    return static_cast<Group>(groups.leaders.size() - 1);
  }

  /// Hashes each lane's key and its labels on the boundary, with its least length subtracted and
  /// its total count divided out. Stores those counts in `totals`.
  static HWY_INLINE Hashes hash(const Row* rows, std::span<const Node> boundary,
                                const Values& nearest, const Values& keys, double* totals) {
    Values by_lengths = keys * 0x7F4A7C15;
    Values by_paths = Values::all(0);
    Values total = Values::all(Passes > 0 ? 0 : 1);
    std::uint32_t random = 1;
    for (const Node row : boundary) {
      const double factor = random *= 0x9E3779B1U;
      const Values lengths = Values::load(rows[row].lengths.data());
      by_lengths = by_lengths + where_finite(lengths - nearest, lengths) * factor;
      if constexpr (Passes > 0) {
        const Values paths = Values::load(rows[row].paths.data());
        by_paths = by_paths + paths * factor;
        total = total + paths;
      }
    }
    total.store(totals);
    TileArray lengths;
    TileArray shares;
    by_lengths.store(lengths.data());
    (by_paths / total).store(shares.data());
    Hashes hashes;
    for (std::size_t i = 0; i < tile_lanes; ++i) {
      // Equal shares may differ by rounding, so their last 16 bits are left out.
      const std::uint64_t bits = std::bit_cast<std::uint64_t>(lengths[i]) +
                                 ((std::bit_cast<std::uint64_t>(shares[i]) + 0x5555) >> 16U);
      hashes[i] = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15ULL;
    }
    return hashes;
  }

  template <class Admits>
  HWY_INLINE Group look_up(std::uint64_t hash, std::size_t lane, LaneGroups& groups,
                           const Admits& admits) {
    const auto check = static_cast<std::uint32_t>(hash >> 12U) | 1U;
    for (std::size_t at = hash >> 44U;; ++at) {
      Entry& entry = table_[at & (table_.size() - 1)];
      if (entry.check == 0) return (entry = {check, new_group(lane, groups)}).group;
      if (entry.check == check && admits(lane, groups.leaders[entry.group])) return entry.group;
    }
  }

  HWY_INLINE Lanes unlike_leaders(Set& above, std::size_t tile, std::span<const Node> boundary,
                                  const LaneGroups& groups, const std::int64_t* leaders,
                                  const std::int64_t* places) const {
    const std::size_t first = tile * tile_lanes;
    const Values nearest = Values::load(&groups.nearest[first]);
    const Values leader_nearest = Values::gather(groups.nearest.data(), leaders);
    const Values factor =
        Values::load(&groups.paths[first]) / Values::gather(groups.paths.data(), leaders);
    Values excess = magnitude(Values::load(&keys_[first]) - Values::gather(keys_.data(), leaders));
    for (const Node row : boundary) {
      const Row& own = above.tile(tile)[row];
      const Values lengths = Values::load(own.lengths.data()) - nearest;
      const Values leader_lengths =
          Values::gather(above.rows[row].lengths.data(), places) - leader_nearest;
      excess = greater(excess, where_finite(magnitude(lengths - leader_lengths),
                                            lesser(lengths, leader_lengths)));
      if constexpr (Passes > 0) {
        const Values paths = Values::load(own.paths.data());
        const Values surplus =
            paths - factor * Values::gather(above.rows[row].paths.data(), places);
        excess = greater(excess, magnitude(surplus) - paths * 0x1p-47);
      }
    }
    return Values::all(0).below(excess);
  }

  static HWY_INLINE Values magnitude(const Values& values) {
    return Values::of([&](std::size_t j) HWY_ATTR { return hn::Abs(values.parts[j]); });
  }

  double near_;
  std::span<const double> limits_;
  Buffer<double> keys_;  ///< by lane of the lane set above
  Buffer<Entry> table_;
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
