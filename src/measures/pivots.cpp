// Brandes and Pich, "Centrality estimation in large networks" (2007); Geisberger et al., "Better
// approximation of betweenness centrality" (2008).
#include <map>
#include <numeric>

#include "graph/components.hpp"
#include "graph/cores.hpp"
#include "measures/betweenness.hpp"
#include "measures/sample.hpp"
#include "paths/sweep.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

enum Kind : std::size_t { on_nodes, squares, on_arcs };

class PivotEstimate final : public Measure {
 public:
  PivotEstimate(const Setting& setting, PivotOptions options)
      : setting_(setting),
        options_(std::move(options)),
        space_(setting, {.sources = options_.pivots}),
        sweep_(setting, space_,
               {.edges = options_.edges,
                .linear = options_.linear,
                .any_levels = !options_.linear,
                .other_bytes = space_.bytes_for(2, options_.edges ? 1 : 0)}) {
    plan = space_.plan();
    plan.item = "pivot";
    sums.reals.emplace_back(space_.node_shape());
    sums.reals.emplace_back(options_.errors ? space_.node_shape() : Shape());
    sums.reals.emplace_back(options_.edges ? space_.arc_shape() : Shape());
  }

  std::uint64_t run(std::uint64_t unit) override {
    const Pass pass{.seed = options_.linear ? Seed::linear : Seed::share,
                    .nodes = sums.reals[on_nodes].values.data(),
                    .arcs = sums.reals[on_arcs].values.data(),
                    .squares = sums.reals[squares].values.data()};
    sweep_.run(space_.unit_begin(unit), space_.unit_begin(unit + 1), [&](std::uint64_t, unsigned) {
      sweep_.accumulate({&pass, 1});
    });
    return unit + 1;
  }

  [[nodiscard]] Scores scores(double share) const override {
    const auto count = static_cast<double>(options_.pivots.size());
    const double scale = setting_.nodes() * pair_scale(setting_, options_.normalize, false);
    Scores found;
    found.pivots = options_.pivots;
    found.nodes.push_back(
        {"betweenness", space_.node_scores(sums.reals[on_nodes], scale / count, share)});
    // A part of the batches is no independent sample, since near pivots share a batch.
    if (options_.errors && share == 1) {
      Buffer<double> errors = space_.node_scores(sums.reals[squares]);
      const Buffer<double> totals = space_.node_scores(sums.reals[on_nodes]);
      for (std::size_t v = 0; v < errors.size(); ++v)
        errors[v] = scale * standard_error(totals[v], errors[v], count);
      found.nodes.push_back({"betweenness_stderr", std::move(errors)});
      if (count == 1)
        found.warnings.emplace_back(
            "one pivot says nothing about the error; the standard errors are stored as 0");
    }
    if (options_.edges) {
      const double edge_scale =
          setting_.nodes() * pair_scale(setting_, options_.normalize, true) / count;
      found.edges.push_back(
          {"betweenness", space_.edge_scores(sums.reals[on_arcs], edge_scale, share)});
    }
    return found;
  }

 private:
  const Setting& setting_;
  PivotOptions options_;
  Space space_;
  Sweep sweep_;
};

}  // namespace

std::vector<Node> draw_pivots(Node nodes, std::uint64_t count, std::uint64_t seed) {
  RandomStream random(seed, Purpose::pivots);
  std::vector<Node> pivots(count);
  for (Node& pivot : pivots) pivot = random.below(nodes);
  return pivots;
}

std::vector<Node> draw_core_pivots(const Setting& setting, std::uint64_t seed) {
  std::vector<Node> pivots;
  setting.world.on_root([&] {
    const Graph graph = skeleton(setting.graph);
    const Buffer<Node> cores = core_numbers(graph);
    // The core must leave out the node that is next after the innermost half.
    std::vector<Node> falling(cores.begin(), cores.end());
    const auto middle = falling.begin() + graph.nodes() / 2;
    std::nth_element(falling.begin(), middle, falling.end(), std::greater());
    std::vector<Node> core;
    for (Node v = 0; v < graph.nodes(); ++v) {
      if (cores[v] > *middle) core.push_back(v);
    }
    if (core.empty())
      refuse("this graph has no core with at most half of its nodes; use --method uniform");
    DisjointSets sets = components(induced(graph, core));
    std::map<Node, std::vector<Node>> groups;
    for (Node i = 0; i < core.size(); ++i) groups[sets.find(i)].push_back(core[i]);
    RandomStream random(seed, Purpose::pivots);
    for (auto& [name, members] : groups) {
      for (std::size_t i = 0; (i + 1) * (i + 1) <= members.size(); ++i) {
        std::swap(members[i], members[i + random.below(members.size() - i)]);
        pivots.push_back(members[i]);
      }
    }
    setting.notes.note("the {}-core has {} in {}, which give {}", *middle + 1,
                       counted(core.size(), "node"), counted(groups.size(), "component"),
                       counted(pivots.size(), "pivot"));
  });
  pivots.resize(setting.world.max(pivots.size()));
  setting.world.broadcast_all<Node>(pivots);
  return pivots;
}

std::unique_ptr<Measure> pivot_estimate(const Setting& setting, PivotOptions options) {
  return std::make_unique<PivotEstimate>(setting, std::move(options));
}

std::unique_ptr<Measure> exact_in_place_of_estimate(const Setting& setting,
                                                    const PivotOptions& options) {
  return betweenness(
      setting,
      {.edges = options.edges, .normalize = options.normalize, .amend = [&setting](Scores& found) {
         found.nodes.push_back(
             {"betweenness_stderr", Buffer<double>(found.nodes[0].values.size())});
         found.pivots.resize(setting.nodes());
         std::iota(found.pivots.begin(), found.pivots.end(), Node{0});
       }});
}

}  // namespace betwixt
