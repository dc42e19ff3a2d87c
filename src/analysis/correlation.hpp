// Statistics of two lists of scores for the same items, each in O(n log n).
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace betwixt {

using Series = std::span<const double>;

/// These give nothing if either list is constant.
std::optional<double> pearson(Series x, Series y);
/// With mean ranks for ties.
std::optional<double> spearman(Series x, Series y);
/// τ-b, by Knight's merge sort.
std::optional<double> kendall(Series x, Series y);

/// The items by falling score; ties keep their order.
std::vector<std::size_t> ranking(Series scores);
/// Element k is how many of the first k items two rankings share.
std::vector<std::size_t> shared_tops(std::span<const std::size_t> one,
                                     std::span<const std::size_t> other);
/// max(1, ⌊percent × count / 100⌋)
std::size_t top_size(std::size_t percent, std::size_t count);

/// The largest gap between the distribution functions of two sorted lists.
double kolmogorov_smirnov(Series x, Series y);

}  // namespace betwixt
