// With k sources, of total weight x, that first come to v at depth d > 0:
//
//     reach(v) += k        far(v) += x × d        harmonic(v) += x / d
//
// Then et al., "The more the merrier: efficient multi-source graph traversal", PVLDB 8(4) (2014).
#include "paths/methods/wide_bfs/search.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/wide_bfs/search.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

HWY_INLINE double weight_of_lanes(const WideMask& mask, const double* weights) {
  using Ops = Vectors<double>;
  auto total = Ops::all(0);
  for (const Lanes word : mask.words) {
    auto of_word = Ops::all(0);
    for (std::size_t j = 0; word != 0 && j < max_lanes / Ops::size; ++j)
      of_word = of_word + Ops::keep(Ops::mask(word, j), Ops::load(weights, j));
    total = total + of_word;
    weights += max_lanes;
  }
  return Ops::total(total);
}

/// Flattened, so that the frontier's loops are compiled for this instruction set too.
HWY_FLATTEN void search_widely(WideSearch& search, const double* weights,
                               std::span<const DistanceSums> bands) {
  const Query& query = search.query;
  std::size_t band = 0;
  for (double depth = 0;; ++depth) {
    const bool last = depth + 1 > query.cutoff;
    while (band + 1 < bands.size() && depth > query.bands.outer(band)) ++band;
    const DistanceSums sums = bands[band];
    const double decay = query.decay.applies() ? std::exp(-depth / query.decay.parameter) : 1;
    const double inverse = depth > 0 ? 1 / depth : 0;
    search.level.clear();
    search.level_masks.clear();
    search.frontier.advance([&](Node v, const WideMask& mask, bool first) HWY_ATTR {
      if (first) search.reached.push_back(v);
      if (!last) {
        search.level.push_back(v);
        search.level_masks.push_back(mask);
      }
      if (depth == 0) return;
      int count = 0;
      for (const std::uint64_t word : mask.words) count += __builtin_popcountll(word);
      sums.reach[v] += count;
      const double weight = weights == nullptr ? count : weight_of_lanes(mask, weights);
      sums.far[v] += weight * depth;
      sums.harmonic[v] += weight * inverse;
      if (sums.weight != nullptr) sums.weight[v] += weight;
      if (sums.gravity != nullptr) sums.gravity[v] += weight * decay;
    });
    const bool more = !search.level.empty();
    if (!on_any_rank(search.halo, more)) return;
    for (std::size_t i = 0; i < search.level.size(); ++i) {
      const std::span<const Node> heads = search.graph.neighbours(search.level[i]);
      allow_interruption(heads.size());
      const WideMask mask = search.level_masks[i];
      search.frontier.arrive(
          heads.size(), [heads](std::size_t k) { return heads[k]; },
          [&mask](std::size_t) { return mask; });
    }
  }
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(search_widely);

void WideSearch::run(std::span<const Node> sources, const double* weights,
                     std::span<const DistanceSums> bands) {
  assert(sources.size() <= WideMask::lanes);
  frontier.forget(reached);
  reached.clear();
  for (std::size_t lane = 0; lane < sources.size(); ++lane) {
    WideMask mask;
    mask.words.at(lane / 64) = std::uint64_t{1} << (lane % 64);
    if (sources[lane] != no_node) frontier.arrive(sources[lane], mask);
  }
  simd.pick(HWY_DISPATCH_TABLE(search_widely))(*this, weights, bands);
}

}  // namespace betwixt
#endif
