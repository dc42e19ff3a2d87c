#include "measures/pivots.hpp"

#include <map>

#include "graph/build.hpp"
#include "graph/components.hpp"
#include "graph/cores.hpp"
#include "measures/path_measure.hpp"
#include "measures/piece_spread.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class PivotEstimate final : public PathMeasure {
 public:
  PivotEstimate(const Setup& setup, bool normalize, bool errors)
      : PathMeasure(setup), normalize_(normalize) {
    sums.reals.emplace_back(swept_.node_shape());
    sums.reals.emplace_back(errors ? swept_.node_shape() : Shape());
    sums.reals.emplace_back(query_.edges ? swept_.arc_shape() : Shape());
    if (errors) spread_.emplace(sums, swept_, held_.team);
  }

  MemoryNeeds build_tables() override {
    return build_solver(sums.bytes() + (spread_ ? spread_->bytes_for_a_worker() : 0),
                        column_bytes(2, query_.edges ? 1 : 0));
  }

  [[nodiscard]] Worker worker(const WorkerState& state) const override {
    return spread_ ? spread_->watch(PathMeasure::worker(state), state) : PathMeasure::worker(state);
  }

 private:
  enum Kind : std::size_t { on_nodes, squares, on_arcs };

  [[nodiscard]] Accumulators accumulators(Sums& own) const override {
    return {{Pass{.target_term = query_.linear ? TargetTerm::linear : TargetTerm::pair,
                  .nodes = own.reals[on_nodes].values.data(),
                  .arcs = own.reals[on_arcs].target(),
                  .squares = own.reals[squares].values.data()}}};
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    const auto count = static_cast<double>(plan_.pivots.size());
    const double scale = held_.nodes() * pair_scale(held_, normalize_, false);
    Scores found;
    found.pivots.assign(plan_.pivots.begin(), plan_.pivots.end());
    found.nodes.push_back(
        {"betweenness", swept_.node_scores(sums.reals[on_nodes], scale / count, fraction)});
    const std::optional<Sum<double>> of_part =
        spread_ && fraction < 1 ? spread_->variances(count, fraction) : std::nullopt;
    if (spread_ && (of_part || fraction == 1)) {
      Buffer<double> errors = swept_.node_scores(sums.reals[squares]);
      const Buffer<double> totals = swept_.node_scores(sums.reals[on_nodes]);
      const Buffer<double> between = of_part ? swept_.node_scores(*of_part) : Buffer<double>();
      for (std::size_t v = 0; v < errors.size(); ++v) {
        errors[v] = standard_error(totals[v], errors[v], count * fraction);
        // Two errors add up: the pivots done so far against all pivots, and all against the truth.
        if (of_part)
          errors[v] = std::max(errors[v], std::sqrt(between[v] / (count * count) +
                                                    errors[v] * errors[v] * fraction));
        errors[v] *= scale;
      }
      found.nodes.push_back({"betweenness_stderr", std::move(errors)});
      if (count == 1)
        found.warnings.emplace_back(
            "one pivot says nothing about the error; the standard errors are stored as 0");
    }
    if (query_.edges) {
      const double edge_scale = held_.nodes() * pair_scale(held_, normalize_, true) / count;
      found.edges.push_back(
          {"betweenness", swept_.edge_scores(sums.reals[on_arcs], edge_scale, fraction)});
    }
    return found;
  }

  bool normalize_;
  std::optional<PieceSpread> spread_;  ///< set if standard errors are wanted
};

}  // namespace

std::vector<Node> draw_pivots(Node nodes, std::uint64_t count, std::uint64_t seed) {
  RandomStream random(seed, Purpose::pivots);
  std::vector<Node> pivots(count);
  for (Node& pivot : pivots) pivot = random.below(nodes);
  return pivots;
}

std::vector<Node> draw_core_pivots(const HeldGraph& held, const Context& context,
                                   std::uint64_t seed) {
  std::vector<Node> pivots;
  context.world.on_root([&] {
    const Graph graph = skeleton(held.graph);
    const Buffer<Node> cores = core_numbers(graph);
    // The core may hold at most half the nodes, so take those above the median core number.
    std::vector<Node> falling(cores.begin(), cores.end());
    const auto middle = falling.begin() + graph.nodes() / 2;
    std::nth_element(falling.begin(), middle, falling.end(), std::greater());
    std::vector<Node> core;
    for (Node v = 0; v < graph.nodes(); ++v) {
      if (cores[v] > *middle) core.push_back(v);
    }
    if (core.empty())
      refuse("this graph has no core with at most half of its nodes; use `method` uniform");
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
    context.notes.note("the {}-core has {} in {}, which give {}", *middle + 1,
                       counted(core.size(), "node"), counted(groups.size(), "component"),
                       counted(pivots.size(), "pivot"));
  });
  context.world.broadcast(pivots);
  return pivots;
}

std::unique_ptr<Measure> pivot_estimate(const Setup& setup, bool normalize, bool errors) {
  return std::make_unique<PivotEstimate>(setup, normalize, errors);
}

}  // namespace betwixt
