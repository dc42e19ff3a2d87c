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

}  // namespace
}  // namespace betwixt::testing
