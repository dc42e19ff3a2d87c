// Statistics of two lists of scores for the same items, each in O(n log n).
#pragma once

#include <optional>

#include "analysis/ranking.hpp"

namespace betwixt {

/// These give nothing if all the scores of either list tie.
std::optional<double> pearson(Series x, Series y);
/// With mean ranks for ties.
std::optional<double> spearman(Series x, Series y);
/// τ-b, by Knight's merge sort.
std::optional<double> kendall(Series x, Series y);

/// The largest gap between the distribution functions of two sorted lists.
double kolmogorov_smirnov(Series x, Series y);

}  // namespace betwixt
