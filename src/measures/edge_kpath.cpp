#include "measures/edge_kpath.hpp"

#include <cmath>

#include "measures/walk_measure.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"
#include "walks/reinforced.hpp"
#include "walks/unbiased.hpp"

namespace betwixt {
namespace {

/// Counts of uses stay exact in a double.
constexpr std::uint64_t most_walks = std::uint64_t{1} << 52U;

bool is_single_run(const EdgeKpathOptions& options) {
  return options.method == "erw" && options.repeats == 1U;
}

WalkRules rules_of(const EdgeKpathOptions& options) {
  return {.kappa = static_cast<std::uint32_t>(options.kappa),
          .seed = options.seed,
          .start_by_degree = options.method == "werw"};
}

/// The bytes for `columns` doubles on each of this rank's edges.
std::uint64_t edge_columns(const HeldGraph& held, std::uint64_t columns) {
  return columns * sizeof(double) * held.own_arcs() / (held.graph.directed ? 1 : 2);
}

/// Making the scores takes three columns (counts, uses and ends) and an offset for each node.
MemoryNeeds memory_for(const HeldGraph& held, std::uint32_t kappa, std::uint64_t once,
                       std::uint64_t each) {
  return {"the walks and their scores", edge_columns(held, 3) + sizeof(Arc) * held.own_nodes(),
          once, each + mail_of_walks(held, kappa)};
}

Scores edge_scores(const HeldGraph& held, Buffer<double> uses, double per_use) {
  for (double& score : uses) score = 1 / static_cast<double>(held.edges()) + per_use * score;
  Scores found;
  found.edges.push_back({"kpath", std::move(uses)});
  return found;
}

/// The mean correlation between the edge counts x of several runs, from sums of x and x² over the
/// edges. These are sums of integers, so the order in which ranks add them hardly matters.
struct Agreement {
  std::array<double, 3> sums{};  ///< of the totals, of their squares, and of the runs' own squares

  void add(double total, double own_squares) {
    sums = {sums[0] + total, sums[1] + total * total, sums[2] + own_squares};
  }

  /// Adds to `found` the correlation to expect between this result and one from another seed.
  void report(const HeldGraph& held, double runs, std::string_view between, Scores& found) {
    held.team.add_up<double>(sums);
    const double mean_part =
        held.edges() == 0 ? 0 : sums[0] * sums[0] / static_cast<double>(held.edges());
    const double own = sums[2] - mean_part / runs;
    const double each =
        own > 0 ? std::clamp((sums[1] - mean_part - own) / ((runs - 1) * own), 0.0, 1.0) : 1;
    const double whole = runs * each / (1 + (runs - 1) * each);  // Spearman-Brown formula
    found.findings.set("correlation_between_" + std::string(between), each);
    found.findings.set("repeatability", whole);
    found.remarks.push_back(
        fmt::format("repeatability {:.2f}: the correlation to expect with another seed, from "
                    "{:.2f} between this run's {}",
                    whole, each, between));
    if (whole < 0.8) {
      found.warnings.push_back(worded(
          "the repeatability is low ({:.2f}), so much of this ranking is chance; raise `repeats`",
          whole));
    }
  }
};

/// One ERW run. Its walks are independent, so it can be sharded.
class SingleRun final : public Measure {
 public:
  SingleRun(const EdgeKpathOptions& options, const Setup& setup)
      : held_(setup.held),
        context_(setup.context),
        rules_(rules_of(options)),
        beta_(options.beta.value()),
        halves_(options.walks < (std::uint64_t{1} << 32U)) {
    item = "walk";
    estimable = scores_edges = true;
    grain = grain_of_walks(held_, rules_.kappa);
    sums.counts.emplace_back(held_.shape(held_.own_arcs()));
  }

  MemoryNeeds build_tables() override {
    strategy = "even walks";
    replicate_unless_partitioned(held_, context_);
    return memory_for(held_, rules_.kappa, 0, sums.bytes());
  }

  [[nodiscard]] Worker worker(const WorkerState& worker_state) const override {
    return unbiased_walks(held_, worker_state.team, rules_,
                          worker_state.sums->counts[0].values.data(), halves_);
  }

  [[nodiscard]] Scores scores(double fraction) const override {
    const Buffer<std::uint64_t> counts = edge_totals(held_, sums.counts[0].counted());
    Buffer<double> uses(counts.size());
    Agreement agreement;
    for (std::size_t e = 0; e < counts.size(); ++e) {
      const auto odd = static_cast<double>(halves_ ? counts[e] >> 32U : 0);
      const auto even = static_cast<double>(halves_ ? counts[e] & 0xFFFFFFFFU : counts[e]);
      uses[e] = odd + even;
      agreement.add(uses[e], odd * odd + even * even);
    }
    Scores found = edge_scores(held_, std::move(uses), beta_ / fraction);
    if (halves_) agreement.report(held_, 2, "halves", found);
    if (!halves_)
      found.remarks.push_back(
          worded("with this many walks, it takes `repeats` 2 or more to tell the repeatability"));
    return found;
  }

 private:
  HeldGraph& held_;
  const Context& context_;
  WalkRules rules_;
  double beta_;
  bool halves_;
};

/// Whole runs, one after another. A unit is a walk. The real sums have each edge's uses in the
/// finished runs, and their squares.
class RepeatedRuns final : public Measure {
 public:
  RepeatedRuns(const EdgeKpathOptions& options, const Setup& setup)
      : held_(setup.held),
        context_(setup.context),
        rules_(rules_of(options)),
        reinforced_(options.method == "werw"),
        beta_(options.beta.value()),
        repeats_(options.repeats.value()),
        run_{options.walks.value(), beta_ * static_cast<double>(held_.edges()),
             options.epoch_growth.value_or(0)} {
    item = "walk";
    why_rounds = reinforced_ ? "each epoch's walks follow the scores of all the earlier ones"
                             : "each repeat must be whole before its errors are counted";
    const std::size_t edges = own_edges(held_);
    sums.counts.emplace_back(
        held_.shape(held_.own_arcs(), reinforced_ ? Copies::same : Copies::added));
    sums.reals.emplace_back(held_.shape(edges, Copies::same));
    sums.reals.emplace_back(held_.shape(repeats_ > 1 ? edges : 0, Copies::same));
  }

  MemoryNeeds build_tables() override {
    strategy = reinforced_ ? "reinforced walks in epochs" : "even walks";
    replicate_unless_partitioned(held_, context_);
    // At the end of a run, its uses are listed by arc and then by edge.
    const std::uint64_t counts = sums.counts[0].values.bytes();
    const std::uint64_t once =
        sums.bytes() + edge_columns(held_, 1) + sizeof(Arc) * held_.own_nodes();
    if (!reinforced_) return memory_for(held_, rules_.kappa, once, counts);
    if (held_.partitioned || context_.world.root()) run_.tail_places = places_of_tails(held_);
    if (!held_.partitioned) context_.replicate(run_.tail_places);
    advise_on_ranks();
    return memory_for(held_, rules_.kappa, once + counts, 0);
  }

  [[nodiscard]] Round rounds(const RoundContext& round_context) const override {
    const EdgeProcess::Means means{held_, round_context};
    const std::shared_ptr<EdgeProcess> process = reinforced_
                                                     ? reinforced_process(means, rules_, run_)
                                                     : unbiased_process(means, rules_, run_.walks);
    return [this, process, state = round_context.worker_states[0].sums,
            settle = round_context.settle](std::uint64_t unit) {
      const std::uint64_t start = unit - unit % run_.walks;
      const std::uint64_t done = process->advance(start, unit - start);
      if (done == run_.walks) {
        const Buffer<double> uses = process->take_uses();
        for (std::size_t e = 0; e < uses.size(); ++e) {
          state->reals[0].values[e] += uses[e];
          if (repeats_ > 1) state->reals[1].values[e] += uses[e] * uses[e];
        }
        settle(start + done);
      }
      return start + done;
    };
  }

  [[nodiscard]] Scores scores(double /*fraction*/) const override {
    const auto totals = sums.reals[0].counted();
    const auto runs = static_cast<double>(repeats_);
    Scores found = edge_scores(held_, Buffer<double>(totals), beta_ / runs);
    if (repeats_ == 1) {
      found.findings.set("repeatability", "unknown: it takes repeats to tell");
      found.warnings.push_back(
          worded("one WERW run can be mostly chance; it takes `repeats` 2 or more to tell its "
                 "repeatability"));
      return found;
    }
    Buffer<double> errors(totals.size());
    Agreement agreement;
    for (std::size_t e = 0; e < totals.size(); ++e) {
      const double squares = sums.reals[1].values[e];
      errors[e] = beta_ * standard_error(totals[e], squares, runs);
      agreement.add(totals[e], squares);
    }
    found.edges.push_back({"kpath_stderr", std::move(errors)});
    agreement.report(held_, runs, "repeats", found);
    return found;
  }

 private:
  void advise_on_ranks() const {
    const std::uint64_t worthwhile = peers_worth_having(held_, rules_.kappa, run_);
    if (held_.peers.size() <= worthwhile) return;
    const char* const peer = held_.team.size() > 1 ? "team" : "rank";
    context_.notes.note(
        "WERW gains little from more than {} here, and this run has {}: each must count the steps "
        "of all, epoch by epoch. `threads` do share that work",
        counted(worthwhile, peer), held_.peers.size());
  }

  HeldGraph& held_;
  const Context& context_;
  WalkRules rules_;
  bool reinforced_;
  double beta_;
  std::uint64_t repeats_;
  Reinforcement run_;  ///< ERW uses only its number of walks
};

}  // namespace

void check(const EdgeKpathOptions& options, const GraphKind& kind) {
  const Parameters given = to_parameters(options);
  if (options.exact) forbid(given, "repeats", worded("`exact`"));
  forbid(given, options.method == "erw" ? "epoch_growth" : "exact",
         worded("`method` {}", options.method));
  if (options.exact) check_all_walks(kind);
}

EdgeKpathOptions resolve(EdgeKpathOptions options, const GraphFacts& facts, const Notes& notes) {
  check_graph_for_walks(facts, notes);
  take_fallback(options, options.repeats);
  if (options.method == "werw") take_fallback(options, options.epoch_growth);
  if (!options.walks) options.walks = std::max<Arc>(facts.edges, 2) - 1;
  if (!options.beta) options.beta = 1 / static_cast<double>(std::max<Arc>(facts.edges, 1));
  if (*options.walks > most_walks / options.repeats.value()) {
    refuse("`walks` times `repeats` would overflow the counts; it can be 1 to {}",
           with_commas(most_walks));
  }
  if (facts.weighted) notes.note("weights play no part in edge-kpath");
  return options;
}

Work work_of(const EdgeKpathOptions& options, const HeldGraph& held, const Context& /*context*/) {
  if (options.exact) return work_of_all_walks(held);
  if (is_single_run(options)) return work_of_walks(held, options.walks.value());
  const std::uint64_t walks =
      held.edges() == 0 ? 0 : options.walks.value() * options.repeats.value();
  return {.plan = {"runs of walks, in order", {walks}}};
}

std::unique_ptr<Measure> make_measure(const EdgeKpathOptions& options, const Setup& setup) {
  if (options.exact) {
    const double per_use =
        options.beta.value() * static_cast<double>(options.walks.value()) / setup.held.nodes();
    return all_walks(setup, Avoid::edges, rules_of(options).kappa,
                     [&held = setup.held, per_use](std::span<const double> arcs) {
                       return edge_scores(held, edge_totals(held, arcs), per_use);
                     });
  }
  if (is_single_run(options)) return std::make_unique<SingleRun>(options, setup);
  return std::make_unique<RepeatedRuns>(options, setup);
}

}  // namespace betwixt
