#include "support/buffer.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace betwixt {
namespace {

TEST(Buffer, KeepsItsContentsFromTheHeapToPagesAndBack) {
  Buffer<std::uint32_t> values;
  for (std::uint32_t i = 0; i < 1'000'000; ++i) values.push_back(i);
  EXPECT_EQ(std::accumulate(values.begin(), values.end(), std::uint64_t{0}), 499'999'500'000U);
  values.resize(10);
  values.shrink_to_fit();
  EXPECT_EQ(std::accumulate(values.begin(), values.end(), 0U), 45U);
}

TEST(Buffer, StartsAsZerosOnACacheLine) {
  for (const std::size_t size : {1U, 8'191U, 8'192U, 300'000U}) {
    static_cast<void>(Buffer<double>(size, 7));
    Buffer<double> values(size / 2 + 1);
    values.resize(size);
    EXPECT_EQ(std::count(values.begin(), values.end(), 0), size);
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(values.data()) % 64, 0U);
  }
}

#ifdef BETWIXT_ASAN
TEST(BufferDeathTest, TheSanitizerSeesPastItsEnd) {
  const auto read = [](const Buffer<char>& values, std::size_t index) {
    return *static_cast<const volatile char*>(values.data() + index);
  };
  for (const std::size_t size : {5U, 64U, 100'000U}) {
    Buffer<char> values(size);
    EXPECT_EQ(read(values, size - 1), 0);
    EXPECT_DEATH(read(values, size), "AddressSanitizer");
    values.resize(3);
    EXPECT_DEATH(read(values, 3), "AddressSanitizer");
  }
}
#endif

}  // namespace
}  // namespace betwixt
