// A number for each of the lanes of a tile, as one value that lives in registers.
//
// Highway compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_TILE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_TILE_INL
#undef BETWIXT_TILE_INL
#else
#define BETWIXT_TILE_INL
#endif

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// Single loads are quicker than the processors' own gather instructions.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_each(Tag tag, const double* values, const std::int64_t* places) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (constexpr std::size_t half = hn::MaxLanes(Tag()) / 2; half > 0) {
    return hn::Combine(tag, load_each(hn::Half<Tag>(), values, places + half),
                       load_each(hn::Half<Tag>(), values, places));
  }
#endif
  return hn::LoadU(tag, values + *places);
}

struct TileValues {
  using Ops = Vectors<double, tile_lanes>;
  using Vector = Ops::Vector;
  static constexpr std::size_t count = tile_lanes / Ops::size;

  template <class Make>
  static HWY_INLINE TileValues of(const Make& make) {
    TileValues values;
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < count; ++j) values.parts[j] = make(j);
    return values;
  }
  static HWY_INLINE TileValues all(double value) {
    return of([&](std::size_t) HWY_ATTR { return Ops::all(value); });
  }
  static HWY_INLINE TileValues load(const double* row) {
    return of([&](std::size_t j) HWY_ATTR { return Ops::load(row, j); });
  }
  /// values[places[lane]]
  static HWY_INLINE TileValues gather(const double* values, const std::int64_t* places) {
    return of([&](std::size_t j)
                  HWY_ATTR { return load_each(Ops::Tag(), values, places + j * Ops::size); });
  }
  HWY_INLINE void store(double* row) const {
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < count; ++j) Ops::store(parts[j], row, j);
  }

  /// These values in the lanes where low ≤ high, and `otherwise` in the rest.
  [[nodiscard]] HWY_INLINE TileValues where_within(const TileValues& low, const TileValues& high,
                                                   const TileValues& otherwise) const {
    return of([&](std::size_t j) HWY_ATTR {
      return Ops::pick(low.parts[j] <= high.parts[j], parts[j], otherwise.parts[j]);
    });
  }
  /// As above, with zeros in the other lanes.
  [[nodiscard]] HWY_INLINE TileValues where_within(const TileValues& low,
                                                   const TileValues& high) const {
    return of([&](std::size_t j)
                  HWY_ATTR { return Ops::keep(low.parts[j] <= high.parts[j], parts[j]); });
  }
  [[nodiscard]] HWY_INLINE TileValues where_positive(const TileValues& test) const {
    return of([&](std::size_t j)
                  HWY_ATTR { return Ops::keep(Ops::positive(test.parts[j]), parts[j]); });
  }
  /// The lanes in which these values are less than the `other`.
  [[nodiscard]] HWY_INLINE Lanes below(const TileValues& other) const {
    Lanes lanes = 0;
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < count; ++j) lanes |= Ops::lanes(parts[j] < other.parts[j], j);
    return lanes;
  }
  [[nodiscard]] HWY_INLINE bool any_below(const TileValues& other) const {
    auto any = parts[0] < other.parts[0];
    HWY_UNROLL(16)
    for (std::size_t j = 1; j < count; ++j) any = hn::Or(any, parts[j] < other.parts[j]);
    return !hn::AllFalse(Ops::Tag(), any);
  }

  /// The sum of the parts: one vector whose lanes add up to total().
  [[nodiscard]] HWY_INLINE Vector folded() const {
    Vector sum = parts[0];
    HWY_UNROLL(16)
    for (std::size_t j = 1; j < count; ++j) sum = sum + parts[j];
    return sum;
  }
  [[nodiscard]] HWY_INLINE double total() const { return Ops::total(folded()); }

  std::array<Vector, count> parts;
};

HWY_INLINE TileValues operator+(const TileValues& a, const TileValues& b) {
  return TileValues::of([&](std::size_t j) HWY_ATTR { return a.parts[j] + b.parts[j]; });
}
HWY_INLINE TileValues operator-(const TileValues& a, const TileValues& b) {
  return TileValues::of([&](std::size_t j) HWY_ATTR { return a.parts[j] - b.parts[j]; });
}
HWY_INLINE TileValues operator*(const TileValues& a, const TileValues& b) {
  return TileValues::of([&](std::size_t j) HWY_ATTR { return a.parts[j] * b.parts[j]; });
}
HWY_INLINE TileValues operator/(const TileValues& a, const TileValues& b) {
  return TileValues::of([&](std::size_t j) HWY_ATTR { return a.parts[j] / b.parts[j]; });
}
HWY_INLINE TileValues lesser(const TileValues& a, const TileValues& b) {
  return TileValues::of([&](std::size_t j) HWY_ATTR { return hn::Min(a.parts[j], b.parts[j]); });
}
HWY_INLINE TileValues greater(const TileValues& a, const TileValues& b) {
  return TileValues::of([&](std::size_t j) HWY_ATTR { return hn::Max(a.parts[j], b.parts[j]); });
}

HWY_INLINE TileValues operator+(const TileValues& a, double b) {
  return a + TileValues::all(b);
}
HWY_INLINE TileValues operator*(const TileValues& a, double b) {
  return a * TileValues::all(b);
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
