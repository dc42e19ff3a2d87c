#include "measures/estimate/by_weight.hpp"

namespace betwixt {

WeightedDraw draw_by_weight(std::span<const Candidate> candidates, Node anchors,
                            std::uint64_t count, RandomStream random) {
  double all_pairs = 0;
  for (const Candidate& candidate : candidates) all_pairs += candidate.weight * candidate.partners;
  double giants = 0;
  for (const Candidate& candidate : candidates) {
    if (const double share = candidate.weight * candidate.partners / all_pairs; share > 1.0 / 64)
      giants += share;
  }
  const double even_part = std::max(0.125, giants / 2);
  WeightedDraw draw{{}, Buffer<double>(anchors)};
  Buffer<double> chances(anchors);
  Buffer<double> ends;  // the cumulative probabilities
  double total = 0;
  for (const auto& [node, anchor, weight, partners] : candidates) {
    const double chance = (1 - even_part) * (weight * partners / all_pairs) +
                          even_part / static_cast<double>(candidates.size());
    ends.push_back(total += chance);
    chances[anchor] += chance;
    draw.factors[anchor] += weight;
  }
  for (Node v = 0; v < anchors; ++v) {
    if (chances[v] > 0) draw.factors[v] /= chances[v];
  }
  while (draw.pivots.size() < count) {
    const double* const hit = std::upper_bound(ends.begin(), ends.end() - 1, random.unit() * total);
    draw.pivots.push_back(candidates[static_cast<std::size_t>(hit - ends.begin())].node);
  }
  return draw;
}

}  // namespace betwixt
