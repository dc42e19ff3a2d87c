// How well one list of scores agrees with another.
#pragma once

#include "analysis/matching.hpp"
#include "analysis/ranking.hpp"
#include "support/attributes.hpp"

namespace betwixt {

/// Statistics of two lists of scores for the same items, each in O(n log n).
/// These give nothing if all the scores of either list tie.
std::optional<double> pearson(Series x, Series y);
/// With mean ranks for ties.
std::optional<double> spearman(Series x, Series y);
/// τ-b, by Knight's merge sort.
std::optional<double> kendall(Series x, Series y);

/// The largest gap between the distribution functions of two sorted lists.
double kolmogorov_smirnov(Series x, Series y);

/// Every metric by name. One that is not defined is the text "undefined".
Attributes compare(const Scored& reference, const Scored& other, const Matched& matched,
                   const Notes& notes);

/// The first list against each other one, or with `pairwise` each against each.
std::vector<Attributes> compare_all(std::span<const Scored> lists, bool pairwise,
                                    const Notes& notes);

/// The names of the metrics, in their order.
std::vector<std::string> metric_names();

}  // namespace betwixt
