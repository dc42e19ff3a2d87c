#include "measures/betweenness.hpp"

#include <cmath>
#include <numeric>

#include "measures/path_measure.hpp"
#include "measures/piece_spread.hpp"
#include "measures/weighing.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class Betweenness : public PathMeasure {
 public:
  Betweenness(const BetweennessOptions& options, const Setup& setup)
      : PathMeasure(setup), kinds_(options.stress ? 2 : 1) {
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      sums.reals.emplace_back(swept_.node_shape());
      sums.reals.emplace_back(query_.edges ? swept_.arc_shape() : Shape());
    }
    if (query_.trips) sums.reals.emplace_back(Shape{2});
    for (std::size_t kind = 0; plan_.reductions.trees && kind < kinds_; ++kind)
      sums.reals.emplace_back(swept_.node_shape());
  }

  MemoryNeeds build_tables() override {
    return build_solver(bytes_for_sums(), column_bytes(kinds_, query_.edges ? kinds_ : 0));
  }

  [[nodiscard]] Worker worker(const WorkerState& state) const override {
    if (!query_.trips) return PathMeasure::worker(state);
    return piece_by_piece([this, state, solve = solvers_[0]->worker(state)](IndexRange sources) {
      // Each rank of a team counts the trips that end in its own part.
      std::array<double, 2> unroutable{};
      Accumulators own = accumulators(*state.sums);
      own.passes[0].unroutable = unroutable.data();
      solve(sources, own);
      state.team.add_up<double>(unroutable);
      for (std::size_t i = 0; i < unroutable.size() && state.team.root(); ++i)
        state.sums->reals[unroutable_place()].values[i] += unroutable[i];
    });
  }

 protected:
  [[nodiscard]] virtual std::uint64_t bytes_for_sums() const { return sums.bytes(); }

  [[nodiscard]] Accumulators accumulators(Sums& own) const override {
    const bool trees = plan_.reductions.trees;
    std::vector<Pass> listed;
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      // The block and tree reductions already credit the end points of all paths.
      listed.push_back({.target_term = kind == 0 ? TargetTerm::pair : TargetTerm::path,
                        .endpoints = query_.endpoints && !plan_.reductions.blocks && !trees,
                        .nodes = own.reals[2 * kind].values.data(),
                        .arcs = own.reals[2 * kind + 1].target(),
                        .ends = trees ? own.reals[ends_place(kind)].values.data() : nullptr});
    }
    return {listed};
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    Scores found;
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      const std::string name = kind == 0 ? "betweenness" : "stress";
      PathEnds ends{.count_paths = kind == 1};
      if (plan_.reductions.trees) ends.sums = sums.reals[ends_place(kind)].values;
      found.nodes.push_back({name, node_column(sums.reals[2 * kind], fraction, ends)});
      subtract_round_trip_ends(found.nodes.back().values, work_.scale.of_nodes);
      if (query_.edges)
        found.edges.push_back({name, edge_column(sums.reals[2 * kind + 1], fraction, ends)});
    }
    if (query_.trips && fraction == 1) report_unroutable(found);
    return found;
  }

 private:
  /// The sum for Pass::unroutable follows the node and arc sums.
  [[nodiscard]] std::size_t unroutable_place() const { return 2 * kinds_; }
  /// The sums for Pass::ends can start at the same index, as they are never used with trips.
  [[nodiscard]] std::size_t ends_place(std::size_t kind) const { return 2 * kinds_ + kind; }

  void report_unroutable(Scores& found) const {
    const Buffer<double>& sum = sums.reals[unroutable_place()].values;
    const auto pairs = static_cast<std::uint64_t>(held_.team.sum(sum[0])) + work_.left_out.pairs;
    const double amount = (held_.team.sum(sum[1]) + work_.left_out.amount) * work_.scale.trip_unit;
    found.findings.set("pairs_without_path", pairs);
    found.findings.set("trips_without_path", amount);
    if (pairs == 0) return;
    found.warnings.push_back(worded(
        "there is no path{} for {} of origin and destination; the trips that this leaves out "
        "amount to {:.10g}",
        query_.cutoff == no_cutoff ? "" : worded(" within the `cutoff`"), counted(pairs, "pair"),
        amount));
  }

  std::size_t kinds_;  ///< betweenness, and perhaps stress; each has a sum for nodes and for arcs
};

class ExactAsEstimate final : public Betweenness {
 public:
  ExactAsEstimate(const BetweennessOptions& options, const Setup& setup,
                  std::function<void(Scores&)> finish)
      : Betweenness(options, setup),
        spread_(sums, swept_, held_.team),
        finish_(std::move(finish)) {}

  [[nodiscard]] Worker worker(const WorkerState& state) const override {
    return spread_.watch(Betweenness::worker(state), state);
  }

 private:
  [[nodiscard]] std::uint64_t bytes_for_sums() const override {
    return sums.bytes() + spread_.bytes_for_a_worker();
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    Scores found = Betweenness::columns(fraction);
    if (fraction == 1) {
      found.nodes.push_back({"betweenness_stderr", Buffer<double>(found.nodes[0].values.size())});
      found.pivots.resize(held_.nodes());
      std::iota(found.pivots.begin(), found.pivots.end(), Node{0});
      if (finish_) finish_(found);
    } else if (auto errors = spread_.variances(static_cast<double>(units.items), fraction)) {
      for (double& value : errors->values) value = std::sqrt(value);
      // The ScoreMap adds closed-form scores. They have no error, so subtract them again.
      Buffer<double> column = node_column(*errors);
      const Buffer<double> known = node_column(Sum<double>(errors->shape));
      for (std::size_t v = 0; v < column.size(); ++v) column[v] -= known[v];
      found.nodes.push_back({"betweenness_stderr", std::move(column)});
    }
    return found;
  }

  PieceSpread spread_;
  std::function<void(Scores&)> finish_;
};

}  // namespace

void check(const BetweennessOptions& options, const GraphKind& /*kind*/) {
  check_weights(options);
  if (options.decay) parse_decay(*options.decay);
}

BetweennessOptions resolve(BetweennessOptions options, const GraphFacts& facts,
                           const Notes& notes) {
  note_hops(facts.weighted, false, options.decay.has_value(), notes);
  if (options.decay) options.decay = show_decay(parse_decay(*options.decay));
  return options;
}

Work work_of(const BetweennessOptions& options, const HeldGraph& held, const Context& context) {
  return weigh_pairs(options, Ends::interchangeable, held, context);
}

std::unique_ptr<Measure> make_measure(const BetweennessOptions& options, const Setup& setup) {
  return std::make_unique<Betweenness>(options, setup);
}

std::unique_ptr<Measure> exact_as_estimate(const BetweennessOptions& options, const Setup& setup,
                                           std::function<void(Scores&)> finish) {
  return std::make_unique<ExactAsEstimate>(options, setup, std::move(finish));
}

}  // namespace betwixt
