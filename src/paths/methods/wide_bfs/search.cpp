// With k the number of sources that first come to v at depth d > 0:
//
//     reach(v) += k        far(v) += k × d        harmonic(v) += k / d
//
// Then et al., "The more the merrier: efficient multi-source graph traversal", PVLDB 8(4) (2014).
#include "paths/methods/wide_bfs/search.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/wide_bfs/search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// Flattened, so that the frontier's loops are compiled for this instruction set too.
HWY_FLATTEN void search_widely(WideSearch& search, DistanceSums sums) {
  for (double depth = 0;; ++depth) {
    const bool last = depth + 1 > search.cutoff;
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
      sums.far[v] += count * depth;
      sums.harmonic[v] += count * inverse;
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

void WideSearch::run(std::span<const Node> sources, DistanceSums sums) {
  assert(sources.size() <= WideMask::lanes);
  frontier.forget(reached);
  reached.clear();
  for (std::size_t lane = 0; lane < sources.size(); ++lane) {
    WideMask mask;
    mask.words.at(lane / 64) = std::uint64_t{1} << (lane % 64);
    if (sources[lane] != no_node) frontier.arrive(sources[lane], mask);
  }
  simd.pick(HWY_DISPATCH_TABLE(search_widely))(*this, sums);
}

}  // namespace betwixt
#endif
