#include "walks/choosers.hpp"

#include "helpers/graphs.hpp"

namespace betwixt::testing {
namespace {

TEST(ByNearness, MassesKeepTheirRatiosAtBothEndsOfTheRange) {
  for (const double unit : {1.0, 1e-310, 0x1p-1074, 4e307}) {
    const Graph star = graph_of(4, true, {{0, 1}, {0, 2}, {0, 3}}, {unit, 2 * unit, 4 * unit});
    const ByNearness chooser(star);
    const List list{0, 3};
    EXPECT_NEAR(chooser.mass(list, 0, 1) / chooser.mass(list, 0, 3), 4.0 / 7, 1e-12) << unit;
    EXPECT_NEAR(chooser.mass(list, 1, 3) / chooser.mass(list, 0, 3), 3.0 / 7, 1e-12) << unit;
  }
}

TEST(ByNearness, ACellTurnsToItsAliasExactlyBeyondItsThreshold) {
  // The odds are 1 to 3, so the first cell keeps half of its draws.
  const Graph star = graph_of(3, true, {{0, 1}, {0, 2}}, {3, 1});
  const ByNearness chooser(star);
  constexpr std::uint64_t half = std::uint64_t{1} << 63U;
  EXPECT_EQ(chooser.head({0, half}), 1U);
  EXPECT_EQ(chooser.head({0, half + 1}), 2U);

  // The odds are 1 to 2^60, so the threshold is 2^-59 of 2^64.
  const Graph uneven = graph_of(3, true, {{0, 1}, {0, 2}}, {0x1p60, 1});
  const ByNearness rarely(uneven);
  EXPECT_EQ(rarely.head({0, 32}), 1U);
  EXPECT_EQ(rarely.head({0, 33}), 2U);
}

}  // namespace
}  // namespace betwixt::testing
