#include "analysis/compare.hpp"

#include <cmath>

#include "analysis/correlation.hpp"
#include "engine/scores.hpp"

namespace betwixt {
namespace {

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
