#include "measures/pair_scale.hpp"

namespace betwixt {

double pair_scale(const HeldGraph& held, bool normalize, bool serves_own_pairs) {
  if (!normalize) return held.graph.directed ? 1 : 0.5;
  const double others = static_cast<double>(held.nodes()) - (serves_own_pairs ? 0 : 1);
  return others > 1 ? 1 / (others * (others - 1)) : 0;
}

void PairScale::divide(std::span<double> scores, Node first) const {
  for (std::size_t v = 0; v < scores.size() && !divisors.empty(); ++v)
    scores[v] = divisors[first + v] > 0 ? scores[v] / divisors[first + v] : 0;
}

}  // namespace betwixt
