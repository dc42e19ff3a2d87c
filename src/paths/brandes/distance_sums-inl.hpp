// Adds a node's row of distances to its DistanceSums. Highway compiles this header once for each
// instruction set, hence the unusual guard.
#if defined(BETWIXT_DISTANCE_SUMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_DISTANCE_SUMS_INL
#undef BETWIXT_DISTANCE_SUMS_INL
#else
#define BETWIXT_DISTANCE_SUMS_INL
#endif

#include "paths/accumulators.hpp"
#include "paths/brandes/decay-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// Adds the lanes with limits[b] < row[lane] ≤ limits[b + 1] to bands[b]. `terms` has a function
/// for each of the DistanceSums. It gives what the lanes of vector number j add at these distances.
template <std::size_t Width, class Terms>
HWY_INLINE void add_distance_row(Node v, const double* row, const double* limits,
                                 std::span<const DistanceSums> bands, const Terms& terms) {
  using Ops = Vectors<double, Width>;
  constexpr std::size_t parts = Width / Ops::size;
  for (const DistanceSums& sums : bands) {
    const auto inner = Ops::all(*limits);
    const auto outer = Ops::all(*++limits);
    const auto in_band = [&](std::size_t j) HWY_ATTR {
      return hn::And(inner < Ops::load(row, j), Ops::load(row, j) <= outer);
    };
    auto any = in_band(0);
    for (std::size_t j = 1; j < parts; ++j) any = hn::Or(any, in_band(j));
    if (bands.size() > 1 && hn::AllFalse(typename Ops::Tag(), any)) continue;

    const auto add = [&](double* sum, const auto& term) HWY_ATTR __attribute__((always_inline)) {
      auto total = Ops::all(0);
      HWY_UNROLL(16)
      for (std::size_t j = 0; j < parts; ++j) total = total + Ops::keep(in_band(j), term(j));
      sum[v] += Ops::total(total);
    };
    add(sums.reach, [&](std::size_t j) HWY_ATTR { return terms.reach(j); });
    add(sums.far, [&](std::size_t j) HWY_ATTR { return terms.far(j, Ops::load(row, j)); });
    add(sums.harmonic,
        [&](std::size_t j) HWY_ATTR { return terms.harmonic(j, Ops::load(row, j)); });
    if (sums.weight != nullptr)
      add(sums.weight, [&](std::size_t j) HWY_ATTR { return terms.weight(j); });
    if (sums.gravity == nullptr) continue;
    add(sums.gravity, [&](std::size_t j) HWY_ATTR { return terms.gravity(j, Ops::load(row, j)); });
  }
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
