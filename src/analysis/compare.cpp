#include "analysis/compare.hpp"

#include <cmath>

#include "analysis/correlation.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using Keyed = std::vector<std::pair<std::uint64_t, double>>;

/// The reference's node for each of the other's labels, or no_node.
Buffer<Node> translate(const Labels& from, const Labels& to) {
  Buffer<Node> nodes(from.size());
  for (Node v = 0; v < from.size(); ++v) {
    const std::string label = from[v];
    // An export guards formulas with an apostrophe, and either side may be one.
    auto found = v < to.size() && to[v] == label ? v : to.find(label);
    if (!found && label.starts_with('\'') && is_formula(label.substr(1)))
      found = to.find(label.substr(1));
    if (!found && is_formula(label)) found = to.find("'" + label);
    nodes[v] = found.value_or(no_node);
  }
  return nodes;
}

/// Sorted by item. `nodes` is empty for the reference itself.
Keyed keyed(const Scored& scored, std::span<const Node> nodes, bool directed,
            std::string& stranger) {
  Keyed list;
  for (std::size_t i = 0; i < scored.items.size(); ++i) {
    auto [a, b] = scored.items[i];
    if (!nodes.empty() && (nodes[a] == no_node || nodes[b] == no_node)) {
      if (stranger.empty())
        stranger = ", such as " + excerpt(scored.labels[nodes[a] == no_node ? a : b]);
      continue;
    }
    if (!nodes.empty()) std::tie(a, b) = std::pair(nodes[a], nodes[b]);
    if (!directed && b < a) std::swap(a, b);
    list.emplace_back(std::uint64_t{a} << 32U | b, scored.values[i]);
  }
  if (!std::is_sorted(list.begin(), list.end())) std::sort(list.begin(), list.end());
  if (std::adjacent_find(list.begin(), list.end(), [](const auto& x, const auto& y) {
        return x.first == y.first;
      }) != list.end()) {
    refuse("{} has two scores for one item{}", scored.name,
           directed ? "" : "; the other file's edges have no direction");
  }
  return list;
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

Matched match(const Scored& reference, const Scored& other, const Notes& notes) {
  const bool directed = reference.directed && other.directed;
  std::string stranger;
  const Keyed left = keyed(reference, {}, directed, stranger);
  const Keyed right = keyed(other, translate(other.labels, reference.labels), directed, stranger);
  Matched matched;
  auto next = right.begin();
  for (const auto& [key, value] : left) {
    while (next != right.end() && next->first < key) ++next;
    if (next == right.end() || next->first != key) continue;
    matched.reference.push_back(value);
    matched.other.push_back(next->second);
  }
  const std::size_t count = matched.other.size();
  if (count == 0)
    refuse("no labels match between {} and {}, which has others{}", reference.name, other.name,
           stranger);
  if (count < reference.values.size() || count < other.values.size()) {
    notes.warn(
        "not all labels match: {} only in {} and {} only in {}{}; the {} in both are compared",
        counted(reference.values.size() - count, "row"), reference.name,
        with_commas(other.values.size() - count), other.name, stranger, with_commas(count));
  }
  return matched;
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

}  // namespace betwixt
