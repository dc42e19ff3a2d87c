// Counts of paths are whole numbers, and in a small world they are small. So a row that holds the
// doubles of one tile can hold the counts of four tiles in 16 bits, or of two as floats, which are
// exact to 24. One forward pass then serves them all, and the results are the same. A tile whose
// counts do not fit is done again with longer ones.
//
// Highway compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_SHORT_COUNTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_SHORT_COUNTS_INL
#undef BETWIXT_SHORT_COUNTS_INL
#else
#define BETWIXT_SHORT_COUNTS_INL
#endif

#include "paths/brandes/tile_paths-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// A tile's first count in the row of slot 0. At most one is set.
struct CountRows {
  const std::uint16_t* in_16_bits = nullptr;
  const float* in_24_bits = nullptr;

  [[nodiscard]] const void* start() const {
    return in_16_bits != nullptr ? static_cast<const void*>(in_16_bits) : in_24_bits;
  }
};

template <class Count, std::size_t Width>
class ShortCounts : public TilePaths<Vectors<Count, Width>, Width> {
  using Ops = Vectors<Count, Width>;
  using Base = TilePaths<Ops, Width>;
  using Base::batch_, Base::dag_, Base::first_, Base::paths_;
  static constexpr bool whole = std::is_integral_v<Count>;

 public:
  using Base::Base;
  using Base::forget_paths;

  /// Returns the lanes of the batch whose counts do not fit.
  Lanes count() {
    // 1 / k(s) is no whole number, so a source starts at 1, and its own DAG arcs do without k(s).
    this->each_source([&](Slot slot, std::size_t lane) { paths_[slot * Width + lane] = 1; });
    for (std::size_t level = 0; level < dag_.level_count(); ++level)
      this->push(level, level == 0 ? nullptr : batch_.copies);
    return overflowing() << first_;
  }

  [[nodiscard]] CountRows rows_from(unsigned lane) const {
    if constexpr (whole) {
      return {.in_16_bits = paths_ + (lane - first_)};
    } else {
      return {.in_24_bits = paths_ + (lane - first_)};
    }
  }

 private:
  /// Counts only grow. So if k(v) × σ(v) ends below the limit at every node, nothing was ever lost.
  [[nodiscard]] HWY_NOINLINE Lanes overflowing() const {
    constexpr double most = whole ? 65534 : 0x1p24 - 1;
    std::array<typename Ops::Mask, Base::parts> over;
    over.fill(Ops::above(Ops::all(0), Ops::all(0)));
    this->each_slot(
        dag_.live().size(), [&](Slot slot) HWY_ATTR __attribute__((always_inline)) {
          const auto limit = Ops::all(static_cast<std::int32_t>(most / this->copies(slot)));
          HWY_UNROLL(8)
          for (std::size_t j = 0; j < Base::parts; ++j)
            over[j] = hn::Or(over[j], Ops::above(Ops::load(paths_ + slot * Width, j), limit));
        });
    Lanes lanes = 0;
    for (std::size_t j = 0; j < Base::parts; ++j) lanes |= Ops::lanes(over[j], j);
    return lanes;
  }
};

/// As run_tiles(), on counts of this type. It takes from `left` the tiles whose counts fit.
template <template <class, std::size_t> class Tile, std::size_t Width, class Count>
bool run_on_counts(const Batch& batch, std::span<const Pass> passes, Overflows& overflows,
                   Lanes& left) {
  constexpr unsigned tiles = sizeof(double) / sizeof(Count);
  constexpr unsigned lanes = tiles * Width;
  bool representable = true;
  for (unsigned first = 0; first < max_lanes; first += lanes) {
    const Lanes wanted = left & ~Lanes{0} >> (max_lanes - lanes) << first;
    // For fewer tiles, longer counts take no more passes.
    if (std::popcount(wanted) <= static_cast<int>(tiles / 2) || !overflows.worth_a_try()) continue;
    ShortCounts<Count, lanes> counts(batch, first);
    const Lanes over = counts.count();
    each_lane(wanted, [&](unsigned lane) {
      if ((over >> lane) % (Lanes{1} << Width) != 0) return;
      left ^= Lanes{1} << lane;
      representable &=
          Tile<Vectors<double, Width>, Width>(batch, lane, counts.rows_from(lane)).run(passes);
    });
    overflows.note(static_cast<double>(std::popcount(left & wanted)) / std::popcount(wanted));
    counts.forget_paths();
  }
  return representable;
}

/// As run_tiles(), on the shortest counts that fit.
template <template <class, std::size_t> class Tile, std::size_t Width>
bool run_on_shortest_counts(const Batch& batch, std::span<const Pass> passes) {
  Lanes left = 0;
  for (unsigned first = 0; first < batch.sources.size(); first += Width) left |= Lanes{1} << first;
  bool representable = true;
  if (batch.overflows != nullptr) {
    auto& [of_16_bits, of_24_bits] = *batch.overflows;
    representable &= run_on_counts<Tile, Width, std::uint16_t>(batch, passes, of_16_bits, left);
    representable &= run_on_counts<Tile, Width, float>(batch, passes, of_24_bits, left);
  }
  return run_tiles<Tile, Width>(batch, passes, left) && representable;
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
