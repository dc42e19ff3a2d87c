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
  // With several bands, most have no lane of this row.
  std::size_t band = 0;
  double farthest = limits[bands.size()];
  if (bands.size() > 1) {
    const typename Ops::Tag tag;
    auto least = Ops::all(no_cutoff);
    auto most = Ops::all(0);
    for (std::size_t j = 0; j < parts; ++j) {
      const auto distances = Ops::load(row, j);
      least = hn::Min(least, distances);
      most = hn::Max(most, Ops::keep(distances <= Ops::all(farthest), distances));
    }
    const double nearest = hn::GetLane(hn::MinOfLanes(tag, least));
    farthest = hn::GetLane(hn::MaxOfLanes(tag, most));
    while (band < bands.size() && limits[band + 1] < nearest) ++band;
  }
  for (; band < bands.size() && limits[band] < farthest; ++band) {
    const DistanceSums& sums = bands[band];
    const auto in_band =
        [&, inner = Ops::all(limits[band]), outer = Ops::all(limits[band + 1])](std::size_t j)
            HWY_ATTR { return hn::And(inner < Ops::load(row, j), Ops::load(row, j) <= outer); };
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
