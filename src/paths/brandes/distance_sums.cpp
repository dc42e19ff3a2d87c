#include "paths/brandes/distance_sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/distance_sums.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/distance_sums-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace {

/// For lanes that have one source each.
template <class Ops>
struct SourceTerms {
  using Vector = typename Ops::Vector;

  HWY_INLINE Vector reach(std::size_t /*j*/) const { return Ops::all(1); }
  HWY_INLINE Vector weight(std::size_t j) const { return Ops::load(weights, j); }
  HWY_INLINE Vector far(std::size_t j, Vector distance) const { return weight(j) * distance; }
  HWY_INLINE Vector harmonic(std::size_t j, Vector distance) const { return weight(j) / distance; }
  HWY_INLINE Vector gravity(std::size_t j, Vector distance) const {
    return weight(j) * decay_at<Ops>(decay, distance);
  }

  const double* weights;
  Decay decay;
};

template <std::size_t Width>
void add_rows(const Batch& batch, Decay decay, const double* limits,
              std::span<const DistanceSums> bands) {
  const Dag& dag = *batch.dag;
  const SourceTerms<Vectors<double, Width>> terms{batch.source_weights, decay};
  for (std::size_t i = 0; i < dag.reached.size(); ++i) {
    const Node v = dag.reached[i];
    add_distance_row<Width>(v, dag.distances.data() + (dag.compact ? i : v) * Width, limits, bands,
                            terms);
  }
}

}  // namespace

void add_all_rows(const Batch& batch, Decay decay, const double* limits,
                  std::span<const DistanceSums> bands) {
  if (batch.width == 1) return add_rows<1>(batch, decay, limits, bands);
  with_width(batch.width,
             [&](auto lanes) HWY_ATTR { add_rows<lanes>(batch, decay, limits, bands); });
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(add_all_rows);

void add_distances(const Batch& batch, Decay decay, std::span<const double> limits,
                   std::span<const DistanceSums> bands) {
  batch.simd.pick(HWY_DISPATCH_TABLE(add_all_rows))(batch, decay, limits.data(), bands);
}

}  // namespace betwixt
#endif
