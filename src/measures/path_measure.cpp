#include "measures/path_measure.hpp"

#include <bit>
#include <cmath>

#include "paths/prepare/probe.hpp"

namespace betwixt {

PathMeasure::PathMeasure(const Setup& setup)
    : held_(setup.held),
      context_(setup.context),
      plan_(setup.plan),
      work_(setup.work),
      needs_(setup.work.needs.value()),
      swept_(held_, plan_.prepared, plan_.map, needs_, work_.weights.ends, context_),
      lengths_(measure_lengths()) {
  if (lengths_.total > 1e300)
    refuse("the weights are so large that path lengths overflow; scale them down");
  if (needs_.decay.law == Decay::Law::power &&
      std::pow(lengths_.shortest, -needs_.decay.parameter) > 1e150) {
    refuse(
        "`decay` makes the shortest edge, of length {:.3g}, count so much that scores overflow; "
        "scale the lengths up",
        lengths_.shortest);
  }
  needs_.keep_distances = may_blur();
  item = needs_.pivots ? "pivot" : "source";
  estimable = true;
  scores_edges = needs_.edges;
  // Starting a worker takes as long as looking at some ten thousand edges.
  grain.least = 1 + (1U << 16U) / (1 + held_.nodes() + held_.edges());
}

PathMeasure::Lengths PathMeasure::measure_lengths() const {
  Lengths own{INFINITY, 0, 0};
  if (!held_.graph.weighted) return own;
  for (const double length : held_.graph.lengths) {
    own = {std::min(own.shortest, length),
           length <= needs_.cutoff ? std::max(own.longest, length) : own.longest,
           own.total + length};
  }
  // Numbers that are not negative are in the order of their bits.
  const Communicator& world = context_.world;
  return {std::bit_cast<double>(world.min(std::bit_cast<std::uint64_t>(own.shortest))),
          std::bit_cast<double>(world.max(std::bit_cast<std::uint64_t>(own.longest))),
          world.sum(held_.peers.root() ? own.total : 0)};
}

MemoryNeeds PathMeasure::build_sweep_tables(std::uint64_t sum_bytes, std::uint64_t score_bytes) {
  const SweepTables& built = tables_.emplace(
      swept_, needs_, Circumstances{.planned = plan_.shortcuts, .search = plan_.forced_search},
      context_, sum_bytes, score_bytes);
  strategy = built.strategy().in_words();
  return built.memory_needs();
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

std::uint64_t PathMeasure::column_bytes(std::uint64_t of_nodes, std::uint64_t of_edges) const {
  // An edge's two ends are listed for the file too.
  return sizeof(double) * (of_nodes * held_.graph.nodes() + of_edges * 2 * held_.graph.edges());
}

Measure::Worker PathMeasure::worker(const Desk& desk) const {
  return piece_by_piece(
      [this, own = desk.sums, sweep = std::make_shared<Sweep>(tables(), desk)](Stretch sources) {
        sweep->run(sources.first, sources.end, [&](std::uint64_t, unsigned) {
          watch_distances(*sweep, *own);
          add_batch(*sweep, *own);
        });
      });
}

void PathMeasure::watch_distances(const Sweep& sweep, Sums& own) const {
  if (own.caution || !may_blur()) return;
  const Dag& dag = sweep.dag();
  const double limit = blurring_distance();
  for (std::size_t i = 0; i < dag.reached.size(); ++i) {
    const std::size_t first = (dag.compact ? i : dag.reached[i]) * sweep.width();
    for (const double distance : std::span(dag.distances).subspan(first, sweep.width()))
      own.caution |= distance >= limit && distance != no_cutoff;
  }
}

void PathMeasure::watch_distances(Node source, Sums& own) const {
  if (own.caution || !may_blur()) return;
  PlainSearch search(swept_.graph());
  search.run(source);
  own.caution = search.distances[search.reached[search.reached.size() - 1]] >= blurring_distance();
}

bool PathMeasure::ties_matter() const {
  return !needs_.distances_only || needs_.cutoff != no_cutoff;
}

bool PathMeasure::may_blur() const {
  return ties_matter() && swept_.graph().weighted &&
         std::min(lengths_.total, needs_.cutoff) >= blurring_distance();
}

Scores PathMeasure::scores(double fraction) const {
  Scores found = columns(fraction);
  if (!work_.warning.empty()) found.warnings.push_back(work_.warning);
  if (needs_.decay.law == Decay::Law::exponential && std::isfinite(lengths_.shortest) &&
      lengths_.shortest > 20 * needs_.decay.parameter) {
    found.warnings.push_back(worded(
        "the D of `decay` is far below the shortest edge, {:.3g}, so all pairs count next to "
        "nothing; is it in the unit of the lengths?",
        lengths_.shortest));
  }
  if (ties_matter() && (sums.caution || lengths_.longest >= blurring_distance())) {
    found.blurs_ties = true;
    found.warnings.push_back(
        worded("the lengths span so much that a whole edge can be lost in a tie: paths tie when "
               "they agree to {:g} of their length, so those of {:.3g} or more can tie though they "
               "differ by the shortest edge, {:.3g}. Scores may then be off",
               tie_tolerance, blurring_distance(), lengths_.shortest));
  }
  return found;
}

}  // namespace betwixt
