#include "paths/brandes/distance_sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/distance_sums.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace {

template <std::size_t Width>
void add_rows(const Dag& dag, DistanceSums sums) {
  using Ops = Vectors<double, Width>;
  for (std::size_t i = 0; i < dag.reached.size(); ++i) {
    const Node v = dag.reached[i];
    const double* const row = dag.distances.data() + (dag.compact ? i : v) * Width;
    auto reach = Ops::all(0);
    auto far = Ops::all(0);
    auto harmonic = Ops::all(0);
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < Width / Ops::size; ++j) {
      const auto distance = Ops::load(row, j);
      const auto counts = hn::And(Ops::positive(distance), distance < Ops::all(no_cutoff));
      reach = reach + Ops::keep(counts, Ops::all(1));
      far = far + Ops::keep(counts, distance);
      harmonic = harmonic + Ops::keep(counts, Ops::all(1) / distance);
    }
    sums.reach[v] += Ops::total(reach);
    sums.far[v] += Ops::total(far);
    sums.harmonic[v] += Ops::total(harmonic);
  }
}

}  // namespace

void add_all_rows(const Dag& dag, unsigned width, DistanceSums sums) {
  if (width == 1) return add_rows<1>(dag, sums);
  with_width(width, [&](auto lanes) HWY_ATTR { add_rows<lanes>(dag, sums); });
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(add_all_rows);

void add_distances(const Dag& dag, unsigned width, DistanceSums sums, Simd simd) {
  simd.pick(HWY_DISPATCH_TABLE(add_all_rows))(dag, width, sums);
}

}  // namespace betwixt
#endif
