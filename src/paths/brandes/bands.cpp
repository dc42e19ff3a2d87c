#include "paths/brandes/bands.hpp"

#include "paths/brandes/search.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/bands.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

template <std::size_t Width>
void sort_rows(const Batch& batch, std::span<const double> limits, std::span<Band> bands,
               Lanes* lanes) {
  using Ops = Vectors<double, Width>;
  constexpr std::size_t parts = Width / Ops::size;
  const Dag& dag = *batch.dag;
  const auto add = [](Lanes inside, double amount, double* totals) HWY_ATTR {
    for (std::size_t j = 0; j < parts; ++j)
      Ops::store(Ops::load(totals, j) + Ops::keep(Ops::mask(inside, j), Ops::all(amount)), totals,
                 j);
  };
  for (const Node v : dag.reached) {
    if (batch.halo != nullptr && !batch.halo->owns(v)) continue;
    const Slot slot = dag.slot(v);
    const auto nearer_than = [&](double limit) HWY_ATTR {
      Lanes found = 0;
      for (std::size_t j = 0; j < parts; ++j)
        found |= Ops::lanes(Ops::load(dag.distances.data() + slot * Width, j) < Ops::all(limit), j);
      return found;
    };
    // From the outside in, since most nodes are far. Only a source is nearer than the first limit.
    Lanes within = nearer_than(limits.back());
    for (std::size_t b = bands.size(); within != 0 && b-- > 0;) {
      const Lanes nearer = nearer_than(limits[b]);
      const Lanes inside = lanes[b * batch.rows + slot] = std::exchange(within, nearer) & ~nearer;
      add(inside, 1, bands[b].sizes.data());
      if (batch.target_weights != nullptr)
        add(inside, batch.target_weights[v], bands[b].weights.data());
    }
  }
}

}  // namespace

/// Band b has the distances d with limits[b] ≤ d < limits[b + 1].
void sort_by_distance(const Batch& batch, std::span<const double> limits, std::span<Band> bands,
                      Lanes* lanes) {
  if (batch.width == 1) return sort_rows<1>(batch, limits, bands, lanes);
  with_width(batch.width,
             [&](auto width) HWY_ATTR { sort_rows<width>(batch, limits, bands, lanes); });
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(sort_by_distance);

namespace {

std::vector<Band> bands_of_lengths(const Batch& batch, std::span<const double> radii,
                                   Lanes* lanes) {
  std::vector<double> limits = {first_length_beyond(0)};
  std::vector<Band> bands;
  for (const double radius : radii) {
    limits.push_back(first_length_beyond(radius));
    bands.push_back({lanes + bands.size() * batch.rows});
  }
  batch.simd.pick(HWY_DISPATCH_TABLE(sort_by_distance))(batch, limits, bands, lanes);
  for (Band& found : bands) {
    if (batch.target_weights == nullptr) found.weights = found.sizes;
  }
  return bands;
}

/// The nodes from `nearest` to `farthest` hops away. If `lanes` is given, the band's lanes are
/// added to it by slot.
Band band_of_levels(const Batch& batch, std::size_t nearest, std::size_t farthest, Lanes* lanes) {
  const Dag& dag = *batch.dag;
  Band found{lanes};
  for (std::size_t level = nearest; level <= farthest; ++level) {
    for (const Visit& visit : dag.level(level)) {
      const Node v = dag.node(visit.slot);
      if (batch.halo != nullptr && !batch.halo->owns(v)) continue;
      if (lanes != nullptr) lanes[visit.slot] |= visit.lanes;
      each_lane(visit.lanes, [&](unsigned lane) { ++found.sizes[lane]; });
      if (batch.target_weights == nullptr) continue;
      each_lane(visit.lanes,
                [&](unsigned lane) { found.weights[lane] += batch.target_weights[v]; });
    }
  }
  if (batch.target_weights == nullptr) found.weights = found.sizes;
  return found;
}

std::vector<Band> bands_of_levels(const Batch& batch, std::span<const double> radii, Lanes* lanes) {
  std::vector<Band> bands;
  const std::size_t levels = batch.dag->level_count();
  for (std::size_t nearest = 1; bands.size() < radii.size() && nearest < levels;) {
    const auto farthest =
        static_cast<std::size_t>(std::min(radii[bands.size()], static_cast<double>(levels - 1)));
    bands.push_back(band_of_levels(batch, nearest, farthest, lanes + bands.size() * batch.rows));
    nearest = farthest + 1;
  }
  return bands;
}

}  // namespace

std::vector<Band> bands_within(const Batch& batch, std::span<const double> radii,
                               Buffer<Lanes>& lanes) {
  const Dag& dag = *batch.dag;
  if (radii.empty()) {
    std::vector<Band> shells;
    for (std::size_t depth = 1; depth < dag.level_count(); ++depth)
      shells.push_back(band_of_levels(batch, depth, depth, nullptr));
    return shells;
  }
  lanes.resize(radii.size() * batch.rows);
  for (std::size_t band = 0; band < radii.size(); ++band) {
    Lanes* const own = lanes.data() + band * batch.rows;
    for (std::size_t i = 0; i < dag.reached.size(); ++i) own[dag.compact ? i : dag.reached[i]] = 0;
  }
  return dag.weighted ? bands_of_lengths(batch, radii, lanes.data())
                      : bands_of_levels(batch, radii, lanes.data());
}

}  // namespace betwixt
#endif
