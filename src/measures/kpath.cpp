#include "measures/kpath.hpp"

#include <cmath>

#include "measures/walk_measure.hpp"
#include "support/text.hpp"
#include "walks/node_walks.hpp"

namespace betwixt {
namespace {

constexpr std::uint64_t most_credit = std::uint64_t{1} << 62U;

double error_bound(Node nodes, const KpathOptions& options) {
  return static_cast<double>(nodes) * static_cast<double>(options.kappa.value()) *
         std::sqrt(2 * std::log(nodes) / static_cast<double>(options.walks.value()));
}

Scores kpath_scores(const HeldGraph& held, Buffer<double> values) {
  Scores found;
  found.nodes.push_back({"kpath", std::move(values)});
  if (held.graph.directed)
    found.warnings.emplace_back(
        "on a directed graph κ-path is a poor stand-in for betweenness; for that, use sample");
  return found;
}

class Kpath final : public Measure {
 public:
  Kpath(const KpathOptions& options, const Setup& setup)
      : held_(setup.held),
        context_(setup.context),
        options_(options),
        rules_{static_cast<std::uint32_t>(options.kappa.value()), options.seed,
               options.estimator == "paper"} {
    item = "walk";
    estimable = true;
    grain = grain_of_walks(held_, rules_.kappa);
    sums.counts.emplace_back(held_.shape(held_.own_nodes()));
  }

  MemoryNeeds build_tables() override {
    MemoryNeeds memory{"the walks and their scores", sums.bytes(), 0,
                       sums.bytes() + mail_of_walks(held_, rules_.kappa) +
                           scratch_of_node_walks(held_, rules_.kappa)};
    strategy = held_.graph.weighted ? "walks by alias tables" : "even walks";
    replicate_unless_partitioned(held_, context_);
    const bool weighted = held_.graph.weighted;
    const bool builds = held_.partitioned || context_.world.root();
    const std::uint64_t tables =
        sizeof(OffsetLine) * (held_.own_nodes() / OffsetLine::nodes + 1) +
        (weighted && builds ? ByNearness::bytes_per_arc * held_.own_arcs() : 0);
    context_.require(tables, memory.purpose);
    context_.world.together([&] {
      lines_ = offset_lines(held_.graph);
      if (builds && weighted) nearness_ = ByNearness(held_.graph);
    });
    if (weighted && !held_.partitioned) nearness_.replicate(held_.graph, context_);
    return memory;
  }

  [[nodiscard]] Worker worker(const WorkerState& worker_state) const override {
    return node_walks(held_, worker_state.team, rules_, Lists(held_.graph, lines_.data()),
                      held_.graph.weighted ? &nearness_ : nullptr,
                      worker_state.sums->counts[0].values.data());
  }

  [[nodiscard]] Scores scores(double fraction) const override {
    const double scale = static_cast<double>(held_.nodes()) *
                         (rules_.random_length ? rules_.kappa : 1) /
                         (static_cast<double>(units.items) * fraction);
    Buffer<double> values;
    for (const std::uint64_t credit : sums.counts[0].values)
      values.push_back(static_cast<double>(credit) * scale);
    Scores found = kpath_scores(held_, std::move(values));
    found.remarks.push_back(fmt::format(
        "kappa {}, {}: with probability 1 - 1/n² no score's error is above the bound of {:.4g}",
        rules_.kappa, counted(units.items, "walk"), error_bound(held_.nodes(), options_)));
    return found;
  }

 private:
  HeldGraph& held_;
  const Context& context_;
  KpathOptions options_;
  WalkRules rules_;
  Array<OffsetLine> lines_;
  ByNearness nearness_;
};

}  // namespace

void check(const KpathOptions& options, const GraphKind& kind) {
  const Parameters given = to_parameters(options);
  if (!options.exact) return exclude(given, "alpha", "walks");
  forbid(given, "alpha walks estimator", worded("`exact`"));
  check_all_walks(kind);
}

KpathOptions resolve(KpathOptions options, const GraphFacts& facts, const Notes& notes) {
  check_graph_for_walks(facts, notes);
  const double n = facts.nodes;
  if (!options.kappa)
    options.kappa =
        static_cast<std::uint64_t>(std::max(1.0, std::log(n + static_cast<double>(facts.edges))));
  if (options.exact) return options;
  take_fallback(options, options.estimator);
  if (!options.walks) take_fallback(options, options.alpha);
  const auto kappa = static_cast<double>(*options.kappa);
  const double walks =
      options.walks
          ? static_cast<double>(*options.walks)
          : std::max(1.0, std::ceil(2 * kappa * kappa * std::pow(n, 1 - 2 * options.alpha.value()) *
                                    std::log(n)));
  if (walks * kappa > static_cast<double>(most_credit)) {
    refuse(
        "{:.3g} walks would overflow the counts; with kappa {} there can be 1 to {}. Raise `alpha` "
        "or lower `walks`",
        walks, kappa, with_commas(most_credit / *options.kappa));
  }
  if (!options.walks) options.walks = static_cast<std::uint64_t>(walks);
  return options;
}

void add_derived(const KpathOptions& options, const GraphFacts& facts, Attributes& values) {
  if (options.exact) return;
  // Rounded, since parameters identify a run, and must not depend on the last bit of a logarithm.
  values.set("error_bound",
             parse_real(fmt::format("{:.10g}", error_bound(facts.nodes, options))).value_or(0));
}

Work work_of(const KpathOptions& options, const HeldGraph& held, const Context& /*context*/) {
  return options.exact ? work_of_all_walks(held) : work_of_walks(held, options.walks.value());
}

std::unique_ptr<Measure> make_measure(const KpathOptions& options, const Setup& setup) {
  if (!options.exact) return std::make_unique<Kpath>(options, setup);
  return all_walks(setup, Avoid::nodes, static_cast<std::uint32_t>(options.kappa.value()),
                   [&held = setup.held](std::span<const double> sums) {
                     return kpath_scores(held, Buffer<double>(sums));
                   });
}

}  // namespace betwixt
