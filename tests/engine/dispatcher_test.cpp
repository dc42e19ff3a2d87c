#include "engine/dispatcher.hpp"

#include <gtest/gtest.h>

namespace betwixt {
namespace {

TEST(Dispatcher, NoTakerGetsASecondPieceThatAnotherCouldLack) {
  constexpr std::uint64_t takers = 16;
  StopMonitor monitor([] { return StopRequest::none; });
  Dispatcher dispatcher(Communicator(), monitor, {0, 10000}, takers, 1);
  std::uint64_t left = 10000;
  for (IndexRange taken; !(taken = dispatcher.take(UINT64_MAX)).empty();) {
    left -= taken.size();
    EXPECT_GE(left, (taken.size() - 1) * takers);
  }
  EXPECT_EQ(left, 0U);
}

}  // namespace
}  // namespace betwixt
