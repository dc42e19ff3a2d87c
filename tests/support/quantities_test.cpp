#include "support/quantities.hpp"

#include <gtest/gtest.h>

namespace betwixt {
namespace {

TEST(Quantities, TimesAreReadAsSlurmReadsThem) {
  EXPECT_EQ(parse_time("90s"), 90);
  EXPECT_EQ(parse_time("1.5h"), 5400);
  EXPECT_EQ(parse_time("15"), 900);
  EXPECT_EQ(parse_time("15:30"), 930);
  EXPECT_EQ(parse_time("02:00:05"), 7205);
  EXPECT_EQ(parse_time("2-12"), 216000);
  EXPECT_EQ(parse_time("1-00:01:01"), 86461);
  for (const char* const bad : {"", "0s", "-5m", "h", "1:2:3:4", "1-", "soon", "nans"}) {
    EXPECT_FALSE(parse_time(bad)) << bad;
  }
}

TEST(Quantities, SizesArePowersOf1024) {
  EXPECT_EQ(parse_size("400M"), 419430400U);
  EXPECT_EQ(parse_size("1.5GiB"), 1610612736U);
  EXPECT_FALSE(parse_size("-1G"));
}

}  // namespace
}  // namespace betwixt
