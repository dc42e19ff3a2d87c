#include "paths/accumulate/bands.hpp"

#include "paths/search/search.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/accumulate/bands.cpp"
#include <hwy/foreach_target.h>

#include "paths/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

template <std::size_t Width>
void count_rows(const Batch& batch, std::span<BandContents> bands,
                std::span<std::uint32_t> firsts) {
  using Ops = Vectors<double, Width>;
  constexpr std::size_t parts = Width / Ops::size;
  const Dag& dag = *batch.dag;
  for (std::size_t i = 0; i < dag.reached.size(); ++i) {
    const Node v = dag.reached[i];
    if (batch.halo != nullptr && !batch.halo->owns(v)) continue;
    const double* const row = dag.distances.data() + (dag.compact ? i : v) * Width;
    auto least = Ops::load(row, 0);
    auto most = least;
    for (std::size_t j = 1; j < parts; ++j) {
      least = hn::Min(least, Ops::load(row, j));
      most = hn::Max(most, Ops::load(row, j));
    }
    const double nearest = hn::GetLane(hn::MinOfLanes(typename Ops::Tag(), least));
    const double farthest = hn::GetLane(hn::MaxOfLanes(typename Ops::Tag(), most));
    const auto add = [&](const Band& band, double amount, double* totals) HWY_ATTR {
      for (std::size_t j = 0; j < parts; ++j) {
        const auto inside = Ops::between(row, j, band.from, band.to);
        Ops::store(Ops::load(totals, j) + Ops::keep(inside, Ops::all(amount)), totals, j);
      }
    };
    std::uint32_t b = 0;
    while (b + 1 < bands.size() && bands[b].band.to <= nearest) ++b;
    for (firsts[i] = b; b < bands.size() && bands[b].band.from <= farthest; ++b) {
      add(bands[b].band, 1, bands[b].sizes.data());
      if (batch.target_weights != nullptr)
        add(bands[b].band, batch.target_weights[v], bands[b].weights.data());
    }
  }
}

}  // namespace

/// Also notes, for each of the reached nodes, the first band that it is in for any lane.
void count_in_bands(const Batch& batch, std::span<BandContents> bands,
                    std::span<std::uint32_t> firsts) {
  if (batch.width == 1) return count_rows<1>(batch, bands, firsts);
  with_width(batch.width, [&](auto lanes) HWY_ATTR { count_rows<lanes>(batch, bands, firsts); });
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {
namespace {

/// A search goes outward, so the near bands need only the start of its lists.
void find_extents(const Dag& dag, std::span<const std::uint32_t> firsts,
                  std::span<BandContents> bands) {
  std::size_t reached = 0;
  for (std::size_t i = 0; i < dag.links.size(); ++i) {
    const auto [tail, head] = dag.links[i];
    reached = std::max<std::size_t>(reached, std::max(tail, head) + 1);
    bands[firsts[head]].band.links = i + 1;
    bands[firsts[head]].band.reached = reached;
  }
  for (std::size_t b = 1; b < bands.size(); ++b) {
    bands[b].band.links = std::max(bands[b].band.links, bands[b - 1].band.links);
    bands[b].band.reached = std::max(bands[b].band.reached, bands[b - 1].band.reached);
  }
}

std::vector<BandContents> bands_of_levels(const Batch& batch, std::span<const double> radii) {
  std::vector<BandContents> bands;
  const std::size_t levels = batch.dag->level_count();
  for (std::size_t nearest = 1; bands.size() < radii.size() && nearest < levels;) {
    const auto farthest =
        static_cast<std::size_t>(std::min(radii[bands.size()], static_cast<double>(levels - 1)));
    bands.push_back(band_of_levels(batch, nearest, farthest));
    nearest = farthest + 1;
  }
  return bands;
}

}  // namespace

HWY_EXPORT(count_in_bands);

BandContents band_of_levels(const Batch& batch, std::size_t nearest, std::size_t farthest) {
  const Dag& dag = *batch.dag;
  BandContents found{{static_cast<double>(nearest), static_cast<double>(farthest + 1),
                      dag.levels[farthest].first_link, dag.levels[farthest + 1].reached}};
  for (std::size_t level = nearest; level <= farthest; ++level) {
    for (const Visit& visit : dag.level(level)) {
      const Node v = dag.node(visit.slot);
      if (batch.halo != nullptr && !batch.halo->owns(v)) continue;
      each_lane(visit.lanes, [&](unsigned lane) { ++found.sizes[lane]; });
      if (batch.target_weights == nullptr) continue;
      each_lane(visit.lanes,
                [&](unsigned lane) { found.weights[lane] += batch.target_weights[v]; });
    }
  }
  if (batch.target_weights == nullptr) found.weights = found.sizes;
  return found;
}

std::vector<BandContents> bands_within(const Batch& batch, std::span<const double> radii) {
  const Dag& dag = *batch.dag;
  if (!dag.weighted) return bands_of_levels(batch, radii);
  // Ranks send each other the rows of all visits, so they have to keep all of them up to date.
  const bool trims = dag.compact && batch.halo == nullptr;
  std::vector<BandContents> bands;
  for (double from = first_length_beyond(0); const double radius : radii) {
    bands.push_back({{from, first_length_beyond(radius), trims ? 0 : dag.links.size(),
                      trims ? 0 : dag.reached.size()}});
    from = bands.back().band.to;
  }
  std::vector<std::uint32_t> firsts(dag.reached.size());
  batch.simd.pick(HWY_DISPATCH_TABLE(count_in_bands))(batch, bands, firsts);
  if (trims) find_extents(dag, firsts, bands);
  for (BandContents& found : bands) {
    if (batch.target_weights == nullptr) found.weights = found.sizes;
  }
  return bands;
}

}  // namespace betwixt
#endif
