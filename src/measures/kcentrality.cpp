// Pfeffer and Carley, "k-Centralities: local approximations of global measures based on shortest
// paths" (2012).
#include <numeric>

#include "measures/betweenness.hpp"
#include "paths/range_limited.hpp"
#include "paths/source_totals.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// The sums over the nodes, in their order. `work` is the summed degrees within k of a source.
enum Kind : std::size_t { between, stress, reach, far, work, kinds };

class KCentralities final : public Measure {
 public:
  KCentralities(const Setting& setting, double k)
      : setting_(setting),
        space_(setting, {}),
        sweep_(setting, space_, {.cutoff = k, .other_bytes = space_.bytes_for(kinds, 0)}) {
    plan = space_.plan();
    plan.estimable = false;  // a node's reach is known only once it has been a source
    for (std::size_t kind = 0; kind < kinds; ++kind) sums.reals.emplace_back(space_.node_shape());
  }

  std::uint64_t run(std::uint64_t unit) override {
    const std::array<Pass, 2> passes = {
        Pass{.nodes = sums.reals[between].values.data()},
        Pass{.seed = Seed::count, .nodes = sums.reals[stress].values.data()}};
    sweep_.run(space_.unit_begin(unit), space_.unit_begin(unit + 1),
               [&](std::uint64_t first, unsigned count) {
                 tally(first, count);
                 sweep_.accumulate(passes);
               });
    return unit + 1;
  }

  [[nodiscard]] Scores scores(double /*share*/) const override {
    const auto total = [&](Kind kind) {
      const auto values = sums.reals[kind].counted();
      return setting_.team().sum(std::accumulate(values.begin(), values.end(), 0.0));
    };
    const double n = setting_.nodes();
    const double pairs = total(reach);
    const double scale = pairs > 0 ? n * (n - 1) / pairs * pair_scale(setting_, true, false) : 0;
    Buffer<double> reached = space_.node_scores(sums.reals[reach]);
    Scores found;
    found.nodes.push_back({"k_betweenness", space_.node_scores(sums.reals[between], scale)});
    found.nodes.push_back(
        {"k_closeness",
         closeness_from(reached, space_.node_scores(sums.reals[far]), setting_.nodes())});
    found.nodes.push_back({"k_stress", space_.node_scores(sums.reals[stress], scale)});
    found.nodes.push_back({"reach", std::move(reached)});

    const double mean_work = total(work) / n;
    const double factor =
        mean_work > 0 ? static_cast<double>(setting_.partition.arcs()) / mean_work : 1;
    found.findings.set("mean_degree_sum", mean_work);
    found.findings.set("full_run_factor", factor);
    found.remarks.push_back(
        fmt::format("the degrees within k of a node sum to {:.6g} on average (D̄), so a full run "
                    "is predicted to take {:.3g} times as long",
                    mean_work, factor));
    return found;
  }

 private:
  void tally(std::uint64_t first, unsigned count) {
    const Dag& dag = sweep_.dag();
    SourceTally nodes;
    SourceTally lengths;
    for (std::size_t level = 0; level < dag.level_count(); ++level) {
      for (const Visit& visit : dag.level(level)) {
        const Node v = dag.node(visit.slot);
        if (!space_.owns(v)) continue;
        sums.reals[work].values[v] +=
            static_cast<double>(space_.graph().degree(v)) * std::popcount(visit.lanes);
        if (level == 0) continue;
        each_lane(visit.lanes, [&](unsigned lane) {
          ++nodes[lane];
          lengths[lane] += dag.weighted
                               ? dag.distances[std::size_t{visit.slot} * sweep_.width() + lane]
                               : static_cast<double>(level);
        });
      }
    }
    nodes.credit(space_, first, count, sums.reals[reach]);
    lengths.credit(space_, first, count, sums.reals[far]);
  }

  const Setting& setting_;
  Space space_;
  Sweep sweep_;
};

}  // namespace

std::unique_ptr<Measure> k_centralities(const Setting& setting, double k) {
  return std::make_unique<KCentralities>(setting, k);
}

}  // namespace betwixt
