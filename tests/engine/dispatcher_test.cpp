#include "engine/dispatcher.hpp"

#include <gtest/gtest.h>

namespace betwixt {
namespace {

TEST(Dispatcher, NoTakerGetsASecondPieceThatAnotherCouldLack) {
  constexpr std::uint64_t takers = 16;
  StopMonitor monitor([] { return StopRequest::none; });
  Speeds speeds(1);
  Dispatcher dispatcher(Communicator(), monitor, {0, 10000}, {takers}, speeds, nullptr);
  std::uint64_t left = 10000;
  for (IndexRange taken; !(taken = dispatcher.take(UINT64_MAX)).empty();) {
    left -= taken.size();
    EXPECT_GE(left, (taken.size() - 1) * takers);
  }
  EXPECT_EQ(left, 0U);
}

/// Peer 0 makes `share` of the progress of two others, for some seconds.
Speeds with_first_at(double share, int seconds) {
  Speeds speeds(3);
  for (int second = 0; second < seconds; ++second) {
    for (const std::size_t peer : {2U, 1U, 0U})
      speeds.report(peer, peer == 0 ? 1000 * share : 1000, 1);
  }
  speeds.update_median();
  return speeds;
}

TEST(Speeds, AreRelativeToTheMedianAndForgetThePast) {
  EXPECT_EQ(with_first_at(0.1, 0).relative(0), 1);
  EXPECT_EQ(with_first_at(5, 3).relative(1), 1);
  Speeds speeds = with_first_at(0.1, 3);
  EXPECT_NEAR(speeds.relative(0), 0.1, 1e-12);
  EXPECT_TRUE(speeds.is_slow(0));
  for (int second = 0; second < 20; ++second) speeds.report(0, 1000, 1);
  EXPECT_GT(speeds.relative(0), 0.95);
}

TEST(Dispatcher, ASlowTakerGetsLessAndLeavesTheEndToTheOthers) {
  constexpr std::uint64_t takers = 3;
  StopMonitor monitor([] { return StopRequest::none; });
  Speeds speeds = with_first_at(0.1, 3);
  Dispatcher dispatcher(Communicator(), monitor, {0, 10000}, {takers}, speeds, nullptr);
  // What it takes must be done before the two others have done all the rest.
  std::uint64_t left = 10000;
  for (IndexRange taken; !(taken = dispatcher.take(UINT64_MAX)).empty();) {
    left -= taken.size();
    EXPECT_LE(10 * taken.size(), left / 2);
  }
  EXPECT_LT(left, 100U);
  EXPECT_EQ(dispatcher.close(), (std::vector<IndexRange>{{10000 - left, 10000}}));
}

}  // namespace
}  // namespace betwixt
