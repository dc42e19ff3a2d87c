#include "analysis/compare.hpp"

#include <numeric>

namespace betwixt {
namespace {

/// Deviations from the mean, scaled so that their squares cannot overflow. Empty for a constant.
std::vector<double> deviations(Series values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (values.empty() || scores_tie(*most, *least)) return {};
  const double scale = std::max(std::abs(*least), std::abs(*most));
  std::vector<double> result;
  for (const double value : values) result.push_back(value / scale);
  const double mean =
      std::accumulate(result.begin(), result.end(), 0.0) / static_cast<double>(result.size());
  for (double& value : result) value -= mean;
  return result;
}

std::vector<double> mean_ranks(Series values) {
  const std::vector<std::size_t> order = ranking(values);
  const std::vector<double> level = with_ties_levelled(values);
  std::vector<double> ranks(values.size());
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && level[order[end]] == level[order[first]]) ++end;
    for (std::size_t i = first; i < end; ++i) ranks[order[i]] = static_cast<double>(first + end);
  }
  return ranks;
}

template <class T, class Same>
double tied_pairs(const std::vector<T>& sorted, const Same& same) {
  double pairs = 0;
  double run = 0;
  for (std::size_t i = 1; i < sorted.size(); ++i)
    pairs += run = same(sorted[i - 1], sorted[i]) ? run + 1 : 0;
  return pairs;
}

/// Sorts, and returns the pairs that were out of order.
double sort_counting(std::vector<double>& values) {
  double inversions = 0;
  std::vector<double> merged(values.size());
  for (std::size_t width = 1; width < values.size(); width *= 2, values.swap(merged)) {
    for (std::size_t out = 0; out < values.size();) {
      const std::size_t middle = std::min(out + width, values.size());
      const std::size_t end = std::min(middle + width, values.size());
      for (std::size_t left = out, right = middle; out < end; ++out) {
        const bool from_right = left == middle || (right < end && values[right] < values[left]);
        if (from_right) inversions += static_cast<double>(middle - left);
        merged[out] = values[from_right ? right++ : left++];
      }
    }
  }
  return inversions;
}

double distance(Series x, Series y) {
  long double squares = 0;
  for (std::size_t i = 0; i < x.size(); ++i)
    squares += (static_cast<long double>(x[i]) - y[i]) * (x[i] - y[i]);
  return static_cast<double>(std::sqrt(squares));
}

/// De Meo et al.'s similarity.
double fraction_within(Series x, Series y, double tolerance) {
  const auto scale = [](Series values) {
    const double largest = *std::max_element(values.begin(), values.end());
    return largest > 0 ? largest : 1;
  };
  const double x_scale = scale(x);
  const double y_scale = scale(y);
  double near = 0;
  for (std::size_t i = 0; i < x.size(); ++i)
    near += scores_tie(std::abs(x[i] / x_scale - y[i] / y_scale), tolerance) ? 1 : 0;
  return near / static_cast<double>(x.size());
}

}  // namespace

std::optional<double> pearson(Series x, Series y) {
  const std::vector<double> a = deviations(x);
  const std::vector<double> b = deviations(y);
  if (a.empty() || b.empty()) return std::nullopt;
  const auto dot = [](const auto& p, const auto& q) {
    return std::inner_product(p.begin(), p.end(), q.begin(), 0.0);
  };
  return std::clamp(dot(a, b) / std::sqrt(dot(a, a) * dot(b, b)), -1.0, 1.0);
}

std::optional<double> spearman(Series x, Series y) {
  return pearson(mean_ranks(x), mean_ranks(y));
}

std::optional<double> kendall(Series x, Series y) {
  const std::vector<double> x_level = with_ties_levelled(x);
  const std::vector<double> y_level = with_ties_levelled(y);
  std::vector<std::pair<double, double>> items;
  for (std::size_t i = 0; i < x.size(); ++i) items.emplace_back(x_level[i], y_level[i]);
  std::sort(items.begin(), items.end());
  const double tied_in_x =
      tied_pairs(items, [](const auto& a, const auto& b) { return a.first == b.first; });
  const double tied_in_both = tied_pairs(items, std::equal_to());
  std::vector<double> seconds;
  seconds.reserve(items.size());
  for (const auto& item : items) seconds.push_back(item.second);
  const double discordant = sort_counting(seconds);
  const double tied_in_y = tied_pairs(seconds, std::equal_to());
  const double pairs = static_cast<double>(x.size()) * (static_cast<double>(x.size()) - 1) / 2;
  if (tied_in_x >= pairs || tied_in_y >= pairs) return std::nullopt;
  return (pairs - tied_in_x - tied_in_y + tied_in_both - 2 * discordant) /
         std::sqrt((pairs - tied_in_x) * (pairs - tied_in_y));
}

double kolmogorov_smirnov(Series x, Series y) {
  double gap = 0;
  for (std::size_t i = 0, j = 0; i < x.size() && j < y.size();) {
    // Values that differ only by rounding are one step of the distribution.
    const double step = std::min(x[i], y[j]) + 1e-9;
    while (i < x.size() && x[i] <= step) ++i;
    while (j < y.size() && y[j] <= step) ++j;
    gap = std::max(gap, std::abs(static_cast<double>(i) / static_cast<double>(x.size()) -
                                 static_cast<double>(j) / static_cast<double>(y.size())));
  }
  return gap;
}

std::vector<std::string> metric_names() {
  return {
      "matched",     "only_in_reference", "only_in_other", "pearson",      "spearman", "kendall",
      "overlap_1",   "overlap_5",         "overlap_10",    "top_10_hits",  "same_top", "l2",
      "l2_per_item", "jaccard_0.01",      "jaccard_0.05",  "jaccard_0.10", "speedup"};
}

Attributes compare(const Scored& reference, const Scored& other, const Matched& matched,
                   const Notes& notes) {
  const Series x = matched.reference;
  const Series y = matched.other;
  const std::size_t count = x.size();
  Attributes found;
  found.set("reference", reference.name);
  found.set("other", other.name);
  found.set("reference_measure", reference.measure);
  found.set("other_measure", other.measure);
  found.set("matched", count);
  found.set("only_in_reference", reference.values.size() - count);
  found.set("only_in_other", other.values.size() - count);
  found.set_figure("pearson", pearson(x, y));
  found.set_figure("spearman", spearman(x, y));
  found.set_figure("kendall", kendall(x, y));
  if (reference.measure == community || other.measure == community) {
    notes.warn(
        "the numbers of communities are names and not scores, so these figures tell only whether "
        "two splits are the same. With `edges`, the orders of removal are compared");
  }
  if (!pearson(x, y)) {
    notes.warn("the scores of {} are constant, so correlations are undefined",
               pearson(x, x) ? other.name : reference.name);
  }
  const std::vector<std::size_t> shared = shared_tops(ranking(x), ranking(y));
  for (const std::size_t percent : {1U, 5U, 10U}) {
    const std::size_t size = top_size(percent, count);
    found.set_figure(fmt::format("overlap_{}", percent),
                     static_cast<double>(shared[size]) / static_cast<double>(size));
  }
  found.set("top_10_hits", shared[std::min<std::size_t>(10, count)]);
  found.set("same_top", shared[1] == 1);
  found.set_figure("l2", distance(x, y));
  found.set_figure("l2_per_item", distance(x, y) / static_cast<double>(count));
  for (const double tolerance : {0.01, 0.05, 0.10})
    found.set_figure(fmt::format("jaccard_{:.2f}", tolerance), fraction_within(x, y, tolerance));
  const bool timed = reference.core_seconds > 0 && other.core_seconds > 0;
  found.set_figure(
      "speedup", timed ? std::optional(reference.core_seconds / other.core_seconds) : std::nullopt);
  return found;
}

std::vector<Attributes> compare_all(std::span<const Scored> lists, bool pairwise,
                                    const Notes& notes) {
  std::vector<Attributes> found;
  for (std::size_t i = 0; i < (pairwise ? lists.size() : 1); ++i) {
    for (std::size_t j = i + 1; j < lists.size(); ++j)
      found.push_back(compare(lists[i], lists[j], match(lists[i], lists[j], notes), notes));
  }
  return found;
}

}  // namespace betwixt
