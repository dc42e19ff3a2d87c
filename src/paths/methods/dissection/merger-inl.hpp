// Takes the lanes of a lane set into a cell below it, and their sums back. Lanes whose lengths on
// the boundary differ by a constant, and whose counts there differ by a factor, have the same
// shortest paths within. They become one lane, with the total of their counts P and of their
// weights x. With P(l) summed over the boundary, lane l gets back the sums of that lane m times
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

  /// Lanes that are nearer to a boundary than `near` stay apart.
  explicit Merger(double near) : near_(near) {}

  /// Fills the boundary and the weights of `below`, whose stride and copied tiles are set.
  void enter(LaneSet& above, std::span<const Node> halo_arcs, LaneSet& below, bool counts_paths) {
    const std::size_t lanes = above.tiles * tile_lanes;
    models_.clear();
    const bool merges = below.copied < above.tiles && !halo_arcs.empty();
    if (merges) {
      for (Buffer<double>* const values : {&nearest_, &totals_, &below.factors})
        values->resize(lanes);
      kinds_.resize(lanes);
      below.homes.resize(lanes);
      table_.resize(std::bit_ceil(2 * lanes));
      std::fill(table_.begin(), table_.end(), Entry());
      each_merged_tile(above, below,
                       [&](std::size_t tile) HWY_ATTR { sort_out(above, tile, halo_arcs); });
    }
    below.tiles = below.copied + (models_.size() + tile_lanes - 1) / tile_lanes;
    below.rows.resize(below.tiles * below.stride);
    below.weights.resize(below.tiles * tile_lanes);
    copy_tiles(above, halo_arcs, below);
    if (!merges) return;
    weigh(above, below, counts_paths);
    gather_models(above, halo_arcs, below);
  }

  /// Adds the sums on the boundary of `below` to those of the lane set that it came from.
  static void leave(LaneSet& above, std::span<const Node> halo_arcs, LaneSet& below) {
    if (halo_arcs.empty()) return;
    for (std::size_t tile = 0; tile < below.copied; ++tile) {
      for (std::size_t i = 0; i < halo_arcs.size(); ++i) {
        double* const sums = above.tile(below.first_copied + tile)[halo_arcs[i]].sums.data();
        (Values::load(sums) + Values::load(below.tile(tile)[i].sums.data())).store(sums);
      }
    }
    each_merged_tile(above, below, [&](std::size_t tile) HWY_ATTR {
      const Values factors = Values::load(&below.factors[tile * tile_lanes]);
      const std::int64_t* const homes = &below.homes[tile * tile_lanes];
      LabelRow* const rows = above.tile(tile);
      for (std::size_t i = 0; i < halo_arcs.size(); ++i) {
        double* const sums = rows[halo_arcs[i]].sums.data();
        (Values::load(sums) + factors * Values::gather(below.rows[i].sums.data(), homes))
            .store(sums);
      }
    });
  }

 private:
  using Values = TileValues;
  /// A set of lanes that become one. Its first lane is its model.
  using Kind = std::uint32_t;
  static constexpr Kind unreached = ~Kind{0};

  struct Entry {
    std::uint32_t check = 0;  ///< 0 while it is free
    Kind kind = 0;
  };

  template <class Visitor>
  static HWY_INLINE void each_merged_tile(const LaneSet& above, const LaneSet& below,
                                          const Visitor& visit) {
    for (std::size_t tile = 0; tile < above.tiles; ++tile) {
      if (tile - below.first_copied >= below.copied) visit(tile);
    }
  }

  Kind new_kind(std::size_t lane) {
    models_.push_back(static_cast<std::uint32_t>(lane));
    return static_cast<Kind>(models_.size() - 1);
  }

  /// Finds each lane's kind by a hash, and then checks it against the model.
  HWY_INLINE void sort_out(LaneSet& above, std::size_t tile, std::span<const Node> halo_arcs) {
    const std::size_t first = tile * tile_lanes;
    const std::array<std::uint64_t, tile_lanes> hashes =
        summarize(above.tile(tile), halo_arcs, first);
    std::array<std::int64_t, tile_lanes> places{};
    std::array<std::int64_t, tile_lanes> models{};
    Lanes followers = 0;
    for (std::size_t i = 0, lane = first; i < tile_lanes; ++i, ++lane) {
      const Kind kind = kinds_[lane] = totals_[lane] == 0       ? unreached
                                       : nearest_[lane] < near_ ? new_kind(lane)
                                                                : look_up(hashes[i], lane);
      const std::size_t model = kind == unreached ? lane : models_[kind];
      followers |= Lanes{model != lane} << i;
      models[i] = static_cast<std::int64_t>(model);
      places[i] = above.place(model);
    }
    if (followers == 0) return;
    each_lane(followers & unlike_models(above, tile, halo_arcs, models.data(), places.data()),
              [&](unsigned i) { kinds_[first + i] = new_kind(first + i); });
  }

  /// Notes each lane's nearest length and total count, and returns a hash of its ways beside those.
  HWY_INLINE std::array<std::uint64_t, tile_lanes> summarize(const LabelRow* rows,
                                                             std::span<const Node> halo_arcs,
                                                             std::size_t first) {
    Values nearest = Values::all(no_cutoff);
    Values total = Values::all(0);
    for (const Node row : halo_arcs) {
      nearest = lesser(nearest, Values::load(rows[row].lengths.data()));
      total = total + Values::load(rows[row].paths.data());
    }
    nearest.store(&nearest_[first]);
    total.store(&totals_[first]);
    Values by_lengths = Values::all(0);
    Values by_paths = Values::all(0);
    std::uint32_t random = 1;
    for (const Node row : halo_arcs) {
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
      // Shares are equal only but for rounding, so their last bits are left out.
      const std::uint64_t bits = std::bit_cast<std::uint64_t>(lengths[i]) +
                                 ((std::bit_cast<std::uint64_t>(shares[i]) + 0x5555) >> 16U);
      hashes[i] = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15ULL;
    }
    return hashes;
  }

  HWY_INLINE Kind look_up(std::uint64_t hash, std::size_t lane) {
    const auto check = static_cast<std::uint32_t>(hash >> 12U) | 1U;
    for (std::size_t at = hash >> 44U;; ++at) {
      Entry& entry = table_[at & (table_.size() - 1)];
      if (entry.check == 0) entry = {check, new_kind(lane)};
      if (entry.check == check) return entry.kind;
    }
  }

  HWY_INLINE Lanes unlike_models(LaneSet& above, std::size_t tile, std::span<const Node> halo_arcs,
                                 const std::int64_t* models, const std::int64_t* places) const {
    const Values nearest = Values::load(&nearest_[tile * tile_lanes]);
    const Values model_nearest = Values::gather(nearest_.data(), models);
    const Values factor =
        Values::load(&totals_[tile * tile_lanes]) / Values::gather(totals_.data(), models);
    Values excess = Values::all(0);
    for (const Node row : halo_arcs) {
      const LabelRow& own = above.tile(tile)[row];
      const Values paths = Values::load(own.paths.data());
      const Values gap = ((Values::load(own.lengths.data()) - nearest) -
                          (Values::gather(above.rows[row].lengths.data(), places) - model_nearest))
                             .where_positive(paths);
      const Values surplus = paths - factor * Values::gather(above.rows[row].paths.data(), places);
      excess = greater(excess, greater(magnitude(gap), magnitude(surplus) - paths * 0x1p-47));
    }
    return Values::all(0).below(excess);
  }

  static HWY_INLINE Values magnitude(const Values& values) {
    return Values::of([&](std::size_t j) HWY_ATTR { return hn::Abs(values.parts[j]); });
  }

  static void copy_tiles(LaneSet& above, std::span<const Node> halo_arcs, LaneSet& below) {
    std::copy_n(above.weights.data() + below.first_copied * tile_lanes, below.copied * tile_lanes,
                below.weights.data());
    for (std::size_t tile = 0; tile < below.copied; ++tile) {
      for (std::size_t i = 0; i < halo_arcs.size(); ++i) {
        const LabelRow& from = above.tile(below.first_copied + tile)[halo_arcs[i]];
        fill(below.tile(tile)[i], Values::load(from.lengths.data()),
             Values::load(from.paths.data()));
      }
    }
  }

  void weigh(const LaneSet& above, LaneSet& below, bool counts_paths) {
    const std::size_t first_kind = below.copied * tile_lanes;
    double* const weights = below.weights.data() + first_kind;
    std::fill(weights, below.weights.end(), 0);
    kind_totals_.resize(models_.size());
    std::fill(kind_totals_.begin(), kind_totals_.end(), 0);
    const auto each_merged_lane = [&](const auto& visit) HWY_ATTR {
      each_merged_tile(above, below, [&](std::size_t tile) HWY_ATTR {
        for (std::size_t i = 0; i < tile_lanes; ++i)
          visit(tile * tile_lanes + i, kinds_[tile * tile_lanes + i]);
      });
    };
    each_merged_lane([&](std::size_t lane, Kind kind) HWY_ATTR {
      if (kind == unreached) return;
      weights[kind] += above.weights[lane];
      kind_totals_[kind] += totals_[lane];
    });
    each_merged_lane([&](std::size_t lane, Kind kind) HWY_ATTR {
      below.homes[lane] = kind == unreached ? 0 : below.place(first_kind + kind);
      below.factors[lane] = kind == unreached ? 0
                            : counts_paths    ? 1
                                              : above.weights[lane] / weights[kind] *
                                                 (kind_totals_[kind] / totals_[lane]);
    });
  }

  void gather_models(const LaneSet& above, std::span<const Node> halo_arcs, LaneSet& below) const {
    for (std::size_t first = 0; first < models_.size(); first += tile_lanes) {
      std::array<std::int64_t, tile_lanes> places{};
      std::array<double, tile_lanes> factors{};
      for (std::size_t i = 0; i < std::min<std::size_t>(tile_lanes, models_.size() - first); ++i) {
        places[i] = above.place(models_[first + i]);
        factors[i] = kind_totals_[first + i] / totals_[models_[first + i]];
      }
      // The lanes past the last kind have lengths, but no paths and no weight.
      LabelRow* const rows = below.tile(below.copied + first / tile_lanes);
      for (std::size_t i = 0; i < halo_arcs.size(); ++i) {
        const LabelRow& from = above.rows[halo_arcs[i]];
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
  Buffer<Kind> kinds_;
  /// By kind.
  Buffer<std::uint32_t> models_;
  Buffer<double> kind_totals_;
  Buffer<Entry> table_;
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
