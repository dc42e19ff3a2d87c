// Path counts are integers, and on small-world graphs they are small. A row that holds one tile of
// doubles can hold four tiles of 16-bit counts, or two tiles of floats, which are exact to 24 bits.
// One forward pass then serves all those tiles, with the same results. A tile whose counts overflow
// is redone with a wider type.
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

/// Points to a tile's first count in the row of slot 0. At most one pointer is set.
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
    // 1 / k(s) is not an integer. So σ(s) starts at 1, and level 0 omits the factor k(s).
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
  /// Counts only grow, so none has overflowed if every final k(v) × σ(v) is within the limit.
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

/// As run_tiles(), with counts of type Count. `left` has a bit at the first lane of each tile to
/// do; the tiles whose counts fit are run and removed from it.
template <template <class, std::size_t> class Tile, std::size_t Width, class Count>
bool run_on_counts(const Batch& batch, std::span<const Pass> passes, Overflows& overflows,
                   Lanes& left) {
  constexpr unsigned tiles = sizeof(double) / sizeof(Count);
  constexpr unsigned lanes = tiles * Width;
  bool representable = true;
  for (unsigned first = 0; first < max_lanes; first += lanes) {
    const Lanes wanted = left & ~Lanes{0} >> (max_lanes - lanes) << first;
    // With so few tiles left, the next wider type needs no more passes.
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

/// As run_tiles(), with the narrowest type of count that does not overflow.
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
