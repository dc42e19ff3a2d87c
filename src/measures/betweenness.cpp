#include "measures/betweenness.hpp"

#include "paths/sweep.hpp"

namespace betwixt {
namespace {

Reductions usable_reductions(const Setting& setting, const BetweennessOptions& options) {
  // Splitting copies the cut vertices, and the copies need numbers too.
  if (setting.partitioned || setting.graph.directed || options.stress ||
      options.cutoff != no_cutoff || setting.nodes() > max_nodes / 2) {
    return {};
  }
  Reductions reductions = options.reductions;
  reductions.endpoints = options.endpoints;
  reductions.edges = options.edges;
  reductions.twins &= reductions.blocks || !options.endpoints;
  return reductions;
}

class Betweenness final : public Measure {
 public:
  Betweenness(const Setting& setting, const BetweennessOptions& options)
      : setting_(setting),
        options_(options),
        reductions_(usable_reductions(setting, options)),
        kinds_(options.stress ? 2 : 1),
        space_(setting,
               {.sources = options.sources,
                .targets = options.targets,
                .reductions = reductions_,
                .all_pairs = options.cutoff == no_cutoff && !options.sources,
                .fold_feeders = options.fold_feeders && !options.edges && !options.endpoints}),
        sweep_(setting, space_,
               {.cutoff = options.cutoff,
                .edges = options.edges,
                .endpoints = options.endpoints,
                .any_levels = true,
                .other_bytes = space_.bytes_for(kinds_, options.edges ? kinds_ : 0)}) {
    plan = space_.plan();
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      sums.reals.emplace_back(space_.node_shape());
      sums.reals.emplace_back(options.edges ? space_.arc_shape() : Shape());
    }
  }

  std::uint64_t run(std::uint64_t unit) override {
    std::vector<Pass> passes;
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      passes.push_back({.seed = kind == 0 ? Seed::share : Seed::count,
                        .endpoints = options_.endpoints && !reductions_.blocks,
                        .nodes = sums.reals[2 * kind].values.data(),
                        .arcs = sums.reals[2 * kind + 1].values.data()});
    }
    sweep_.run(space_.unit_begin(unit), space_.unit_begin(unit + 1),
               [&](std::uint64_t, unsigned) { sweep_.accumulate(passes); });
    return unit + 1;
  }

  [[nodiscard]] Scores scores(double share) const override {
    const double node_scale = pair_scale(setting_, options_.normalize, options_.endpoints);
    const double edge_scale = pair_scale(setting_, options_.normalize, true);
    Scores found;
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      const std::string name = kind == 0 ? "betweenness" : "stress";
      found.nodes.push_back({name, space_.node_scores(sums.reals[2 * kind], node_scale, share)});
      if (!options_.edges) continue;
      found.edges.push_back(
          {name, space_.edge_scores(sums.reals[2 * kind + 1], edge_scale, share)});
    }
    if (options_.amend) options_.amend(found);
    return found;
  }

 private:
  const Setting& setting_;
  BetweennessOptions options_;
  Reductions reductions_;
  std::size_t kinds_;  ///< betweenness, and perhaps stress; each has a sum for nodes and for arcs
  Space space_;
  Sweep sweep_;
};

}  // namespace

double pair_scale(const Setting& setting, bool normalize, bool serves_own_pairs) {
  if (!normalize) return setting.graph.directed ? 1 : 0.5;
  const double others = static_cast<double>(setting.nodes()) - (serves_own_pairs ? 0 : 1);
  return others > 1 ? 1 / (others * (others - 1)) : 0;
}

std::unique_ptr<Measure> betweenness(const Setting& setting, const BetweennessOptions& options) {
  return std::make_unique<Betweenness>(setting, options);
}

}  // namespace betwixt
