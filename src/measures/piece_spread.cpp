#include "measures/piece_spread.hpp"

#include "support/stopwatch.hpp"

namespace betwixt {

PieceSpread::PieceSpread(Sums& sums, const SweptGraph& swept, Communicator team)
    : sums_(sums), first_(sums.reals.size()), team_(std::move(team)) {
  Shape first = swept.node_shape();
  first.optional = true;
  sums.reals.emplace_back(first);
  sums.reals.emplace_back(swept.node_shape());
  sums.reals.emplace_back(Shape{2});
}

Measure::Worker PieceSpread::watch(Measure::Worker worker, const WorkerState& worker_state) const {
  struct State {
    Buffer<double> before;
    bool worth_it = true;
  };
  return piece_by_piece([this, worker = std::move(worker), worker_state,
                         state = std::make_shared<State>()](IndexRange sources) {
    auto& sums = worker_state.sums->reals;
    const std::span<const double> watched = sums[0].values;
    const bool watches = state->worth_it;
    state->before.clear();
    if (watches) state->before.append(watched);
    const Stopwatch watch;
    worker({&sources, 1});
    // On a graph of many small blocks, watching every piece would cost more than running it.
    state->worth_it =
        team_.size() > 1 || watch.seconds() > 2e-8 * static_cast<double>(watched.size());
    if (!watches) return;
    const auto count = static_cast<double>(sources.size());
    for (std::size_t v = 0; v < watched.size(); ++v) {
      const double gain = watched[v] - state->before[v];
      sums[first_ + totals].values[v] += gain;
      sums[first_ + squares].values[v] += gain * gain / count;
    }
    if (!team_.root()) return;
    sums[first_ + tally].values[0] += 1;
    sums[first_ + tally].values[1] += count;
  });
}

std::optional<Sum<double>> PieceSpread::variances(double sources, double fraction) const {
  const double pieces = team_.sum(sums_.reals[first_ + tally].values[0]);
  const double watched = team_.sum(sums_.reals[first_ + tally].values[1]);
  if (pieces == 0) return std::nullopt;
  Sum<double> found(sums_.reals[0].shape);
  for (std::size_t v = 0; v < found.values.size(); ++v) {
    const double total = sums_.reals[0].values[v];
    double square = sums_.reals[first_ + squares].values[v];
    // Unwatched work, such as that of an earlier version, counts as one more piece.
    const double rest = total - sums_.reals[first_ + totals].values[v];
    const bool has_rest = rest > 1e-9 * total;
    const double others = has_rest ? std::max(1.0, sources * fraction - watched) : 0;
    square += has_rest ? rest * rest / others : 0;
    // After one piece, the error may be as large as the estimate.
    const double spread =
        pieces == 1 ? square
                    : std::max(0.0, square - total * total / (watched + others)) / (pieces - 1);
    found.values[v] = spread * sources * (1 - fraction) / fraction;
  }
  return found;
}

}  // namespace betwixt
