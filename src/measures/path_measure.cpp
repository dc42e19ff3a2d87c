#include "measures/path_measure.hpp"

#include <bit>
#include <cmath>

#include "engine/preparing.hpp"

namespace betwixt {

PathMeasure::PathMeasure(const Setup& setup)
    : held_(setup.held),
      context_(setup.context),
      plan_(setup.plan),
      work_(setup.work.following(plan_)),
      query_(work_.query.value()),
      swept_(held_, plan_.prepared, plan_.map, query_, work_.weights.ends, context_),
      lengths_(measure_lengths()) {
  if (lengths_.total > 1e300)
    refuse("the weights are so large that path lengths overflow; scale them down");
  if (query_.decay.law == Decay::Law::power &&
      std::pow(lengths_.shortest, -query_.decay.parameter) > 1e150) {
    refuse(
        "`decay` makes the shortest edge, of length {:.3g}, count so much that scores overflow; "
        "scale the lengths up",
        lengths_.shortest);
  }
  if (ties_matter() && swept_.graph().weighted &&
      std::min(lengths_.total, query_.cutoff) >= tie_losing_distance())
    query_.watched_distance = tie_losing_distance();
  item = query_.pivots ? "pivot" : "source";
  estimable = true;
  scores_edges = query_.edges;
  // Starting a worker takes as long as looking at some ten thousand edges.
  grain.least = 1 + (1U << 16U) / (1 + held_.nodes() + held_.edges());
}

PathMeasure::Lengths PathMeasure::measure_lengths() const {
  Lengths own{INFINITY, 0, 0};
  if (!held_.graph.weighted) return own;
  for (const double length : held_.graph.lengths) {
    own = {std::min(own.shortest, length),
           length <= query_.cutoff ? std::max(own.longest, length) : own.longest,
           own.total + length};
  }
  // Non-negative doubles sort like their bit patterns, so integer min and max work.
  const Communicator& world = context_.world;
  return {std::bit_cast<double>(world.min(std::bit_cast<std::uint64_t>(own.shortest))),
          std::bit_cast<double>(world.max(std::bit_cast<std::uint64_t>(own.longest))),
          world.sum(held_.peers.root() ? own.total : 0)};
}

Selection PathMeasure::select_for(const SweptGraph& swept, std::uint64_t sum_bytes,
                                  std::uint64_t score_bytes) const {
  const PreparingThreads threads(context_, held_);
  return select_method(make_task(swept, plan_.reductions, plan_.units, query_, context_, sum_bytes,
                                 score_bytes, plan_.profile));
}

MemoryNeeds PathMeasure::build_solver(std::uint64_t sum_bytes, std::uint64_t score_bytes) {
  Selection selected = select_for(swept_, sum_bytes, score_bytes);
  ranking = selected.ranking;
  solvers_.push_back(std::move(selected.solver));
  update_strategy();
  return solvers_[0]->memory_needs();
}

void PathMeasure::update_strategy() {
  const Solver::Words& words = solvers_[0]->words;
  strategy = fmt::format("{}{}, {}", strategy_prefix_, plan_.reductions.in_words(words.reductions),
                         words.search);
  for (const std::unique_ptr<Solver>& solver : solvers_) {
    if (context_.world.any(solver->used_fallback) && !strategy.ends_with(solver->words.fallback))
      strategy += fmt::format(", then {}", solver->words.fallback);
  }
}

Buffer<double> PathMeasure::node_column(const Sum<double>& sum, double fraction,
                                        PathEnds ends) const {
  Buffer<double> scores = swept_.node_scores(sum, work_.scale.of_nodes, fraction, ends);
  work_.scale.divide(scores, held_.first_node());
  return scores;
}

Buffer<double> PathMeasure::edge_column(const Sum<double>& sum, double fraction,
                                        PathEnds ends) const {
  return swept_.edge_scores(sum, work_.scale.of_edges, fraction, ends);
}

void PathMeasure::subtract_round_trips(std::span<double> scores,
                                       const std::function<double(const RoundTrip&)>& amount,
                                       double inner, double outer) const {
  swept_.subtract_round_trips(scores, [&](const RoundTrip& trip) {
    const bool counted = trip.length > last_length_within(inner) &&
                         trip.length <= last_length_within(std::min(outer, query_.cutoff));
    return counted ? amount(trip) : 0;
  });
}

void PathMeasure::subtract_round_trip_ends(std::span<double> scores, double scale, double inner,
                                           double outer) const {
  if (!query_.endpoints || query_.trips) return;
  const auto both_ends = [&](const RoundTrip& trip) {
    return 2 * scale * trip.mass.sources * trip.mass.targets * query_.decay.at(trip.length);
  };
  subtract_round_trips(scores, both_ends, inner, outer);
}

std::uint64_t PathMeasure::column_bytes(std::uint64_t of_nodes, std::uint64_t of_edges) const {
  // Edges count double, because their two ends are also listed for the file.
  return sizeof(double) * (of_nodes * held_.graph.nodes() + of_edges * 2 * held_.graph.edges());
}

Measure::Worker PathMeasure::worker(const WorkerState& state) const {
  return piece_by_piece([this, own = state.sums, solve = solvers_[0]->worker(state)](
                            IndexRange sources) { solve(sources, accumulators(*own)); });
}

bool PathMeasure::ties_matter() const {
  return !query_.distances_only || query_.cutoff != no_cutoff || query_.bands.count > 1;
}

Scores PathMeasure::scores(double fraction) const {
  Scores found = columns(fraction);
  if (!work_.warning.empty()) found.warnings.push_back(work_.warning);
  if (query_.decay.law == Decay::Law::exponential && std::isfinite(lengths_.shortest) &&
      lengths_.shortest > 20 * query_.decay.parameter) {
    found.warnings.push_back(worded(
        "the D of `decay` is far below the shortest edge, {:.3g}, so all pairs count next to "
        "nothing; is it in the unit of the lengths?",
        lengths_.shortest));
  }
  if (std::isfinite(lengths_.shortest) && lengths_.shortest > last_length_within(query_.cutoff)) {
    found.warnings.push_back(
        worded("no pair counts, since the limit of {:g} is below the shortest edge, {:.3g}; is it "
               "in the unit of the lengths?",
               query_.cutoff, lengths_.shortest));
  }
  if (ties_matter() && (sums.saw_lost_edge || lengths_.longest >= tie_losing_distance())) {
    found.loses_edge_in_tie = true;
    found.warnings.push_back(
        worded("the lengths span so much that a whole edge can be lost in a tie: paths tie when "
               "they agree to {:g} of their length, so those of {:.3g} or more can tie though they "
               "differ by the shortest edge, {:.3g}. Scores may then be off",
               tie_tolerance, tie_losing_distance(), lengths_.shortest));
  }
  return found;
}

}  // namespace betwixt
