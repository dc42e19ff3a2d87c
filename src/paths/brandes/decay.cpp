#include "paths/brandes/decay.hpp"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/decay.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/decay-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// Replaces distances by their decay factors. `values` must be a whole number of cache lines.
void decay_in_place(Decay decay, std::span<double> values) {
  using Ops = Vectors<double, line_lanes>;
  for (std::size_t j = 0; j < values.size() / Ops::size; ++j)
    Ops::store(decay_at<Ops>(decay, Ops::load(values.data(), j)), values.data(), j);
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(decay_in_place);

void find_decay(const Dag& dag, Decay decay, Buffer<double>& factors, Simd simd) {
  const std::size_t count = dag.weighted ? dag.distances.size() : dag.level_count();
  factors.resize((count / line_lanes + 1) * line_lanes);
  if (dag.weighted) {
    std::copy(dag.distances.begin(), dag.distances.end(), factors.begin());
  } else {
    std::iota(factors.begin(), factors.end(), 0.0);
  }
  simd.pick(HWY_DISPATCH_TABLE(decay_in_place))(decay, factors);
}

}  // namespace betwixt
#endif
