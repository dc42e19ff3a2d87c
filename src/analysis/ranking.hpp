// The order of items by their scores. The last bits of a sum change with the threads, the ranks and
// the width of a batch, so scores that are equal but for rounding must tie.
#pragma once

#include "engine/result.hpp"

namespace betwixt {

using Series = std::span<const double>;

/// Whether `lower` is within 1e-10, relative, of `higher`. Sums are right to about 1e-12.
inline bool scores_tie(double higher, double lower) {
  return higher - lower <= 1e-10 * std::abs(higher);
}

/// Each score replaced by the highest that it ties with, directly or by way of others. Unlike
/// rounding to a grid, this never parts two equal scores that lie either side of a line.
std::vector<double> with_ties_levelled(Series scores);

/// A measure's values, turned so that higher is more important. Of n steps of removal, the first
/// becomes n and the last 1.
Buffer<double> as_scores(std::string_view measure, Buffer<double> values);
inline Buffer<double> ranking_scores(const Result& result, std::string_view measure, bool edges) {
  return as_scores(measure, result.column(measure, edges).read());
}

/// The items by falling score; ties keep their order.
std::vector<std::size_t> ranking(Series scores);
/// Element k is how many of the first k items two rankings have in common.
std::vector<std::size_t> shared_tops(std::span<const std::size_t> one,
                                     std::span<const std::size_t> other);
/// max(1, ⌊percent × count / 100⌋)
std::size_t top_size(std::size_t percent, std::size_t count);

}  // namespace betwixt
