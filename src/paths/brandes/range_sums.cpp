#include "paths/brandes/range_sums.hpp"

namespace betwixt {
namespace {

using LaneTotals = std::array<double, max_lanes>;

/// Adds each lane's total, from all ranks of the team, to its source's sum.
void credit_sources(const Sweep& sweep, LaneTotals totals, double* sums) {
  // The sums are also null on a rank that owns no node, and that rank must still take part.
  sweep.team().add_up<double>(totals);
  if (sums == nullptr) return;
  for (std::size_t lane = 0; lane < sweep.sources().size(); ++lane) {
    const Node source = sweep.sources()[lane];
    if (source != no_node) sums[source] += totals[lane];
  }
}

}  // namespace

void add_source_totals(const Sweep& sweep, const SweptGraph& swept, const SourceSums& sums) {
  const Dag& dag = sweep.dag();
  LaneTotals sizes{};
  LaneTotals lengths{};
  for (std::size_t level = 0; level < dag.level_count(); ++level) {
    for (const Visit& visit : dag.level(level)) {
      const Node v = dag.node(visit.slot);
      if (!swept.owns(v)) continue;
      if (sums.degrees != nullptr)
        sums.degrees[v] +=
            static_cast<double>(swept.graph().degree(v)) * std::popcount(visit.lanes);
      if (level == 0) continue;
      each_lane(visit.lanes, [&](unsigned lane) {
        ++sizes[lane];
        lengths[lane] += dag.weighted
                             ? dag.distances[std::size_t{visit.slot} * sweep.width() + lane]
                             : static_cast<double>(level);
      });
    }
  }
  credit_sources(sweep, sizes, sums.sizes);
  credit_sources(sweep, lengths, sums.lengths);
}

void add_bands(Sweep& sweep, const Bands& bands, const Accumulators& sums) {
  const std::vector<Band> found = sweep.find_bands(bands.radii);
  sweep.team().together([&] {
    sums.add_bands(found.size(),
                   [&](std::uint64_t bytes) { return sweep.make_room_for_sums(bytes); });
  });
  // Sources without weight are swept only for their totals.
  const bool weigh =
      std::ranges::max(std::span(sweep.batch().source_weights, sweep.sources().size())) > 0;
  std::vector<Pass> by_hops;
  for (std::size_t band = sums.first_band; band < found.size(); ++band) {
    Accumulators own = sums.of_band(band);
    credit_sources(sweep, found[band].sizes, own.totals.sizes);
    credit_sources(sweep, found[band].weights, own.totals.weights);
    if (!weigh) continue;
    if (!bands.by_hops()) {
      sweep.accumulate(own.passes, found[band]);
      continue;
    }
    for (Pass& pass : own.passes) pass.only_depth = band + 1;
    by_hops.insert(by_hops.end(), own.passes.begin(), own.passes.end());
  }
  if (!by_hops.empty()) sweep.accumulate(by_hops);
}

}  // namespace betwixt
