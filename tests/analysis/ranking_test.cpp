#include "analysis/ranking.hpp"

#include <gtest/gtest.h>

#include "analysis/compare.hpp"

namespace betwixt {
namespace {

using Order = std::vector<std::size_t>;

TEST(Ranking, ScoresThatAreEqualButForRoundingKeepTheirOrder) {
  // Either side of a power of two, where any grid has a line.
  const std::vector<double> scores = {0, std::nextafter(8.0, 0), 8, 8 + 1e-7, 8 + 1e-14, 0, 3};
  EXPECT_EQ(ranking(scores), (Order{3, 1, 2, 4, 6, 0, 5}));
}

TEST(Ranking, CorrelationsSeeThoseTiesToo) {
  const std::vector<double> x = {1, 0.1 + 0.2, 0.3, 0.3, 2};
  const std::vector<double> y = {1, 0.3, 0.1 + 0.2, 0.3, 2};
  EXPECT_DOUBLE_EQ(spearman(x, y).value(), 1);
  EXPECT_DOUBLE_EQ(kendall(x, y).value(), 1);
  EXPECT_FALSE(pearson(Series(x).subspan(1, 3), Series(y).subspan(1, 3)));
}

}  // namespace
}  // namespace betwixt
