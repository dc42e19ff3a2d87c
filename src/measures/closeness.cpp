// The search runs against the arcs, so a node's sums are over the sources that come to it. They
// then need no tally for each lane, and any part of the sources is a sample for every node.
#include <optional>

#include "paths/range_limited.hpp"
#include "paths/search/wide_search.hpp"
#include "paths/sweep.hpp"

namespace betwixt {
namespace {

enum Kind : std::size_t { reach, far, harmonic, kinds };

class Closeness final : public Measure {
 public:
  Closeness(const Setting& setting, double cutoff)
      : setting_(setting),
        space_(setting,
               {.batch = setting.graph.weighted ? max_lanes : WideMask::lanes, .reverse = true}) {
    plan = space_.plan();
    plan.estimable = cutoff == no_cutoff;
    const std::uint64_t bytes = space_.bytes_for(kinds, 0);
    if (setting.graph.weighted) {
      sweep_.emplace(setting, space_,
                     SweepOptions{.cutoff = cutoff, .distances_only = true, .other_bytes = bytes});
    } else {
      setting.require(bytes + WideSearch::bytes_per_node * space_.graph().nodes(),
                      "the search and its scores");
      wide_.emplace(space_.graph(), space_.halo(), cutoff);
    }
    for (std::size_t kind = 0; kind < kinds; ++kind) sums.reals.emplace_back(space_.node_shape());
  }

  std::uint64_t run(std::uint64_t unit) override {
    const DistanceSums totals{sums.reals[reach].values.data(), sums.reals[far].values.data(),
                              sums.reals[harmonic].values.data()};
    const std::uint64_t first = space_.unit_begin(unit);
    const std::uint64_t end = space_.unit_begin(unit + 1);
    if (sweep_) {
      sweep_->run(first, end, [&](std::uint64_t, unsigned count) { add_distances(count, totals); });
    } else {
      std::vector<Node> sources;
      for (std::uint64_t i = first; i < end; ++i) sources.push_back(space_.source(i));
      wide_->run(sources, totals);
    }
    return unit + 1;
  }

  [[nodiscard]] Scores scores(double share) const override {
    const auto column = [&](Kind kind) { return space_.node_scores(sums.reals[kind], 1, share); };
    Scores found;
    found.nodes.push_back(
        {"closeness", closeness_from(column(reach), column(far), setting_.nodes())});
    found.nodes.push_back({"harmonic", column(harmonic)});
    found.nodes.push_back({"reach", column(reach)});
    return found;
  }

 private:
  void add_distances(unsigned count, DistanceSums totals) const {
    const Dag& dag = sweep_->dag();
    for (std::size_t slot = 0; slot < dag.reached.size(); ++slot) {
      std::array<double, kinds> found{};
      for (const double distance :
           std::span(dag.distances).subspan(slot * sweep_->width(), count)) {
        if (distance == 0 || distance == no_cutoff) continue;
        found = {found[reach] + 1, found[far] + distance, found[harmonic] + 1 / distance};
      }
      const Node v = dag.reached[slot];
      totals.reach[v] += found[reach];
      totals.far[v] += found[far];
      totals.harmonic[v] += found[harmonic];
    }
  }

  const Setting& setting_;
  Space space_;
  std::optional<Sweep> sweep_;
  std::optional<WideSearch> wide_;
};

}  // namespace

Buffer<double> closeness_from(std::span<const double> reach, std::span<const double> far,
                              Node nodes) {
  Buffer<double> values(reach.size());
  for (std::size_t v = 0; v < reach.size(); ++v) {
    if (reach[v] > 0) values[v] = reach[v] / far[v] * reach[v] / (nodes - 1);
  }
  return values;
}

std::unique_ptr<Measure> closeness(const Setting& setting, double cutoff) {
  return std::make_unique<Closeness>(setting, cutoff);
}

}  // namespace betwixt
