#include "analysis/ranking.hpp"

namespace betwixt {
namespace {

/// Each item with its levelled score, negated, in the order of the ranking.
std::vector<std::pair<double, std::size_t>> ranked(Series scores) {
  std::vector<std::pair<double, std::size_t>> items;
  items.reserve(scores.size());
  for (const double score : scores) items.emplace_back(-score, items.size());
  std::sort(items.begin(), items.end());
  for (auto first = items.begin(), end = first; first != items.end(); first = end) {
    while (++end != items.end() && scores_tie(scores[(end - 1)->second], scores[end->second]))
      end->first = first->first;
    std::sort(first, end);
  }
  return items;
}

}  // namespace

std::vector<double> with_ties_levelled(Series scores) {
  std::vector<double> levelled(scores.size());
  for (const auto& [negated, item] : ranked(scores)) levelled[item] = -negated;
  return levelled;
}

Buffer<double> as_scores(std::string_view measure, Buffer<double> values) {
  if (measure != removal_step || values.empty()) return values;
  const double last = std::ranges::max(values);
  for (double& step : values) step = step == 0 ? 0 : last + 1 - step;
  return values;
}

std::vector<std::size_t> ranking(Series scores) {
  std::vector<std::size_t> order;
  order.reserve(scores.size());
  for (const auto& entry : ranked(scores)) order.push_back(entry.second);
  return order;
}

std::vector<std::size_t> shared_tops(std::span<const std::size_t> one,
                                     std::span<const std::size_t> other) {
  std::vector<std::size_t> shared = {0};
  std::vector<bool> met(one.size());
  for (std::size_t k = 0; k < one.size(); ++k) {
    shared.push_back(shared.back());
    for (const std::size_t item : {one[k], other[k]}) {
      if (met[item]) ++shared.back();
      met[item] = true;
    }
  }
  return shared;
}

std::size_t top_size(std::size_t percent, std::size_t count) {
  return std::max<std::size_t>(1, percent * count / 100);
}

}  // namespace betwixt
