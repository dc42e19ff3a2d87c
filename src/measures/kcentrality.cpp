#include "measures/kcentrality.hpp"

#include <numeric>

#include "measures/closeness.hpp"
#include "measures/path_measure.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

class Kcentrality final : public PathMeasure {
 public:
  explicit Kcentrality(const Setup& setup) : PathMeasure(setup) {
    estimable = false;  // a node's reach is known only once it has been a source
    for (std::size_t kind = 0; kind < kinds; ++kind) sums.reals.emplace_back(swept_.node_shape());
  }

  MemoryNeeds build_tables() override { return build_solver(sums.bytes(), column_bytes(kinds, 0)); }

 private:
  /// Indices of the node sums. `work` totals the degrees of the nodes within k of each source.
  enum Kind : std::size_t { between, stress, reach, far, work, kinds };

  [[nodiscard]] Accumulators accumulators(Sums& own) const override {
    const auto sum = [&](Kind kind) { return own.reals[kind].values.data(); };
    return {.passes = {{.nodes = sum(between)},
                       {.target_term = TargetTerm::path, .nodes = sum(stress)}},
            .totals = {.sizes = sum(reach), .lengths = sum(far), .degrees = sum(work)}};
  }

  [[nodiscard]] Scores columns(double /*fraction*/) const override {
    const auto total = [&](std::span<const double> values) {
      return held_.team.sum(std::accumulate(values.begin(), values.end(), 0.0));
    };
    const double n = held_.nodes();
    Buffer<double> reached = swept_.node_scores(sums.reals[reach]);
    Buffer<double> farness = swept_.node_scores(sums.reals[far]);
    subtract_round_trips(reached, [](const RoundTrip&) { return 1.0; });
    subtract_round_trips(farness, [](const RoundTrip& trip) { return trip.length; });
    const double pairs = total(reached);
    const double scale = pairs > 0 ? n * (n - 1) / pairs * pair_scale(held_, true, false) : 0;
    Scores found;
    found.nodes.push_back({"k_betweenness", swept_.node_scores(sums.reals[between], scale)});
    found.nodes.push_back({"k_closeness", closeness_from(reached, farness, held_)});
    found.nodes.push_back({"k_stress", swept_.node_scores(sums.reals[stress], scale)});
    found.nodes.push_back({"reach", std::move(reached)});

    const double mean_work = total(sums.reals[work].counted()) / std::max(n, 1.0);
    const double factor =
        mean_work > 0 ? static_cast<double>(held_.partition.arcs()) / mean_work : 1;
    found.findings.set("mean_degree_sum", mean_work);
    found.findings.set("full_run_factor", factor);
    found.with_time = [mean_work, factor](Scores& scores, double seconds) {
      scores.findings.set("predicted_full_seconds", factor * seconds);
      scores.remarks.push_back(fmt::format(
          "the degrees within k of a node sum to {:.6g} on average (D̄), so a full run "
          "is predicted to take {:.3g} times as long, {}. betweenness may be far quicker than that",
          mean_work, factor, show_time(factor * seconds)));
    };
    return found;
  }
};

}  // namespace

void check(const KcentralityOptions& options, const GraphKind& /*kind*/) {
  if (!options.k) refuse("`k` is required; it must be a number above 0");
}

Work work_of(const KcentralityOptions& options, const HeldGraph& /*held*/,
             const Context& /*context*/) {
  return {.query = Query{.cutoff = options.k.value(),
                         .reverse = options.direction == "in",
                         .stress = true,
                         .source_totals = true,
                         .distances = true}};
}

std::unique_ptr<Measure> make_measure(const KcentralityOptions& /*options*/, const Setup& setup) {
  return std::make_unique<Kcentrality>(setup);
}

}  // namespace betwixt
