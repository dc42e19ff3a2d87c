#include "measures/estimate/estimator.hpp"

#include <cmath>
#include <unordered_set>

#include "engine/graph_scans.hpp"
#include "measures/path_measure.hpp"
#include "support/quantities.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// What the estimator sweeps in place of the user's graph.
struct Sampled {
  HeldGraph held;
  Work work;
};

/// Scores and their variances, over ordered pairs.
struct Moments {
  Buffer<double> scores;
  Buffer<double> variances;
};

class Estimator final : public PathMeasure {
 public:
  Estimator(const EstimateOptions& options, const Setup& setup, std::unique_ptr<Sampled> sampled)
      : PathMeasure({sampled->held, sampled->work, setup.plan, setup.context}),
        options_(options),
        whole_(setup.held),
        scale_(setup.work.scale),
        sampled_(std::move(sampled)),
        sampling_(plan_.sampling),
        sides_(sampling_.population_against > 0 ? 2 : 1) {
    for (std::size_t side = 0; side < sides_; ++side) {
      for (const bool arcs : {false, false, true, true})
        sums.reals.emplace_back(!arcs          ? swept_.node_shape()
                                : query_.edges ? swept_.arc_shape()
                                               : Shape());
    }
    sums.counts.emplace_back(Shape{sides_});
    if (sides_ == 2) item = "pivot pair";
    if (!options.pivots)
      stages = {first_pivots / pivots_in_a_unit(), likely_pivots / pivots_in_a_unit()};
  }

  MemoryNeeds build_tables() override {
    // Scores and errors, three times over: as sums, for the core, and for the whole graph.
    const std::uint64_t for_scores =
        6 * sizeof(double) * (whole_.graph.nodes() + (query_.edges ? whole_.graph.edges() : 0));
    strategy_prefix_ =
        fmt::format("{}{}, ", held_.nodes() < whole_.nodes() ? "exact fringe, " : "",
                    sampling_.hop_cap == 0 ? "linear scaling"
                                           : fmt::format("far end to {} hops", sampling_.hop_cap));
    MemoryNeeds memory = build_solver(sums.bytes(), for_scores);
    if (sides_ == 1) return memory;
    mirror_.emplace(swept_.mirror(sampling_.sources_against, sampling_.weights_against,
                                  query_.edges, context_));
    solvers_.push_back(select_for(*mirror_, 0, for_scores + memory.least).solver);
    const MemoryNeeds more = solvers_[1]->memory_needs();
    spare_from_ = memory.least + more.least;
    memory.least += more.least;
    memory.ample += more.ample;
    return memory;
  }

  [[nodiscard]] Worker worker(const WorkerState& state) const override {
    std::array<Solver::Worker, 2> solve;
    WorkerState part = state;
    if (sides_ == 2) {
      part.memory = solvers_[1]->memory_needs().least + left_of(state.memory, spare_from_) / 2;
      solve[1] = solvers_[1]->worker(part);
      part.memory = left_of(state.memory, part.memory);
    }
    solve[0] = solvers_[0]->worker(part);
    return piece_by_piece([this, own = state.sums, solve](IndexRange items) {
      for (std::size_t side = 0; side < sides_; ++side) {
        // If the number of pivots is odd, side 1 has one pivot fewer.
        if (side == 1)
          items.end =
              std::clamp<std::uint64_t>(sampling_.sources_against.size(), items.first, items.end);
        sweep_side(solve[side], side, items, *own);
      }
    });
  }

  [[nodiscard]] std::optional<std::uint64_t> review(std::uint64_t done) const override {
    if (options_.pivots) return done;
    Assessment so_far;
    if (held_.peers.root()) so_far = assess(scores_with_errors());
    context_.world.broadcast(so_far);
    const double missed = (1 - so_far.least_overlap()) / (1 - options_.accuracy.value());
    if (missed <= 1 && !so_far.too_few()) return done;
    // The missed share of the top is proportional to the errors, and so to √(1/k − 1/N).
    const auto taken = static_cast<double>(so_far.pivots);
    const double all = can_be_drawn(sampling_.population + sampling_.population_against);
    const double needed = std::max(1 / ((1 / taken - 1 / all) / (missed * missed) + 1 / all),
                                   so_far.too_few() ? 2 * taken : 0);
    const std::string state =
        fmt::format("{} are expected to find {:.1f}% of the top", counted(so_far.pivots, "pivot"),
                    std::floor(1000 * so_far.least_overlap()) / 10);
    if (needed > static_cast<double>(plan_.pivots.size())) {
      context_.notes.note(
          "{}; exact scores cost no more than the pivots that are needed, so they are computed. To "
          "have this estimate instead, run with `pivots` {}",
          state, so_far.pivots);
      return std::nullopt;
    }
    // Early error estimates are rough, so limit how much one stage adds.
    const double next = std::clamp(1.05 * needed, 1.1 * taken, 4 * taken);
    const std::uint64_t end = std::min(
        units.count(),
        static_cast<std::uint64_t>(std::ceil(next / static_cast<double>(pivots_in_a_unit()))));
    context_.notes.note(
        "{}; going on to {}", state,
        with_commas(std::min<std::uint64_t>(end * pivots_in_a_unit(), plan_.pivots.size())));
    return end;
  }

 private:
  /// Indices of the sums of one side.
  enum Kind : std::size_t { on_nodes, node_squares, on_arcs, arc_squares, kinds };

  [[nodiscard]] std::uint64_t pivots_in_a_unit() const { return plan_.units.size * sides_; }
  /// With replacement, a population never runs out.
  [[nodiscard]] double can_be_drawn(std::uint64_t population) const {
    return sampling_.by_weight ? INFINITY : static_cast<double>(population);
  }
  /// Collective over the team.
  [[nodiscard]] std::uint64_t pivots_taken(std::size_t side) const {
    return held_.team.sum(sums.counts[0].values[side]);
  }

  void sweep_side(const Solver::Worker& solve, std::size_t side, IndexRange pivots,
                  Sums& own) const {
    const auto sum = [&](Kind kind) { return own.reals[side * kinds + kind].target(); };
    const Pass pass{.target_term = query_.linear ? TargetTerm::linear : TargetTerm::pair,
                    .endpoints = query_.endpoints,
                    .nodes = sum(on_nodes),
                    .arcs = sum(on_arcs),
                    .squares = sum(node_squares),
                    .arc_squares = sum(arc_squares)};
    solve(pivots, {{pass}});
    if (held_.team.root()) own.counts[0].values[side] += pivots.size();
  }

  /// The moments of the core's nodes or edges.
  [[nodiscard]] Moments sampled_moments(bool edges) const {
    Moments found;
    for (std::size_t side = 0; side < sides_; ++side) {
      const auto column = [&](Kind kind) {
        const Sum<double>& sum = sums.reals[side * kinds + kind];
        return edges ? swept_.edge_scores(sum) : swept_.node_scores(sum);
      };
      const Buffer<double> totals = column(edges ? on_arcs : on_nodes);
      const Buffer<double> squares = column(edges ? arc_squares : node_squares);
      const auto taken = static_cast<double>(pivots_taken(side));
      const double population =
          can_be_drawn(side == 0 ? sampling_.population : sampling_.population_against);
      const double scale = (sampling_.by_weight ? 1 : population) / static_cast<double>(sides_);
      found.scores.resize(totals.size());
      found.variances.resize(totals.size());
      for (std::size_t i = 0; i < totals.size() && taken > 0; ++i) {
        found.scores[i] += scale * totals[i] / taken;
        found.variances[i] += std::pow(scale * standard_error(totals[i], squares[i], taken), 2) *
                              (1 - taken / population);
      }
    }
    return found;
  }

  /// Maps the core's moments to the user's nodes or edges, and adds the exactly known scores.
  [[nodiscard]] Moments with_periphery(Moments core, bool edges) const {
    const CoreSplit& split = sampling_.core;
    if (split.numbers.empty()) return core;
    Moments whole;
    std::size_t next = 0;
    const auto add = [&](bool in_core, double known) {
      whole.scores.push_back(known + (in_core ? core.scores[next] : 0));
      whole.variances.push_back(in_core ? core.variances[next++] : 0);
    };
    if (edges) {
      std::uint64_t outside = whole_.team.sum_of_earlier(own_edges(whole_) - core.scores.size());
      whole_.each_own_edge([&](Node tail, Node head, Arc) {
        split.has_edge(tail, head) ? add(true, 0) : add(false, split.known_edges[outside++]);
      });
    } else {
      for (Node v = whole_.first_node(); v < whole_.first_node() + whole_.own_nodes(); ++v)
        add(split.numbers[v] != no_node, split.known_nodes[v]);
    }
    return whole;
  }

  [[nodiscard]] Scores scores_with_errors() const {
    Scores found;
    for (const bool edges : {false, true}) {
      if (edges && !query_.edges) break;
      auto [scores, errors] = with_periphery(sampled_moments(edges), edges);
      const double scale = edges ? scale_.of_edges : scale_.of_nodes;
      for (double& score : scores) score *= scale;
      for (double& error : errors) error = scale * std::sqrt(error);
      if (!edges) {
        subtract_round_trip_ends(scores, scale);
        scale_.divide(scores, whole_.first_node());
        scale_.divide(errors, whole_.first_node());
      }
      (edges ? found.edges : found.nodes).push_back({"betweenness", std::move(scores)});
      (edges ? found.edges : found.nodes).push_back({"betweenness_stderr", std::move(errors)});
    }
    return found;
  }

  [[nodiscard]] Assessment assess(const Scores& found) const {
    const auto overlap = [&](const std::vector<Column>& columns) {
      return expected_overlap(columns[0].values, columns[1].values, options_.top_share, held_.team);
    };
    Assessment assessment{.top_share = options_.top_share, .nodes = overlap(found.nodes)};
    if (query_.edges) assessment.edges = overlap(found.edges);
    for (std::size_t side = 0; side < sides_; ++side) {
      const std::uint64_t taken = pivots_taken(side);
      assessment.pivots += taken;
      assessment.has_errors &= taken > 1;
    }
    assessment.nodes.is_thin |= sampling_.by_weight && are_mostly_repeats(assessment.pivots);
    return assessment;
  }

  /// Checks the first `pivots` draws. If a few heavy nodes take most of them, the errors rest on
  /// too few other pivots.
  [[nodiscard]] bool are_mostly_repeats(std::uint64_t pivots) const {
    const std::span<const Node> drawn = plan_.pivots.first(pivots);
    const std::unordered_set<Node> distinct(drawn.begin(), drawn.end());
    return distinct.size() < std::min(pivots, first_pivots) * 3 / 4;
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    Scores found = scores_with_errors();
    const Assessment assessment = assess(found);
    assessment.add_to(found);
    // Raise small errors only after the assessment. Over the whole top, errors that are too small
    // and too large even out, so the overlap needs the unraised errors.
    for (std::vector<Column>* const part : {&found.nodes, &found.edges}) {
      if (!part->empty()) raise_small_errors((*part)[0].values, (*part)[1].values, held_.team);
    }
    // List the pivots only at the end: a checkpoint may hold any subset of them.
    if (fraction == 1)
      found.pivots.assign(plan_.pivots.begin(),
                          plan_.pivots.begin() + static_cast<std::ptrdiff_t>(assessment.pivots));
    return found;
  }

  EstimateOptions options_;
  const HeldGraph& whole_;
  const PairScale& scale_;
  std::unique_ptr<Sampled> sampled_;  ///< the base class refers to it
  const Sampling& sampling_;
  std::size_t sides_;
  std::optional<SweptGraph> mirror_;
  std::uint64_t spare_from_ = 0;  ///< the least memory for a worker's two sweeps
};

}  // namespace

std::unique_ptr<Measure> make_estimator(const EstimateOptions& options, const Setup& setup) {
  const Sampling& sampling = setup.plan.sampling;
  const HeldGraph& held = setup.held;
  return std::make_unique<Estimator>(
      options, setup,
      std::make_unique<Sampled>(Sampled{
          sampling.core.numbers.empty() ? held
                                        : induced(held, sampling.core.numbers, setup.context.world),
          // The weights are only for the round trips of zones; the pivots have their own.
          {.query = sampling_query(options, held.graph, sampling.hop_cap),
           .weights = held.graph.zones.empty() ? PairWeights() : setup.work.weights}}));
}

}  // namespace betwixt
