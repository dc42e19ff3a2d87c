#include "support/extended.hpp"

#include <gtest/gtest.h>

namespace betwixt {
namespace {

TEST(Extended, KeepsItsPrecisionFarBeyondADouble) {
  Extended power(1);
  for (int i = 0; i < 100000; ++i) power = power + power + power;
  EXPECT_TRUE(std::isinf(static_cast<double>(power)));
  EXPECT_DOUBLE_EQ(static_cast<double>((power * Extended(7) + power + Extended(1)) / power), 8);
  EXPECT_DOUBLE_EQ(static_cast<double>((Extended() + Extended(1) / power) * power), 1);
}

}  // namespace
}  // namespace betwixt
