#include "support/random.hpp"

#include <gtest/gtest.h>

namespace betwixt {
namespace {

/// The values are those of the authors' own library, Random123 1.14, for Philox2x64 with 7 rounds.
TEST(Random, TheBitsAreThoseOfPhilox) {
  EXPECT_EQ(philox({0, 0}, 0), (RandomBits{0xB41DA69FBFEFC666, 0x511E9CE1A5534056}));
  EXPECT_EQ(philox({UINT64_MAX, UINT64_MAX}, UINT64_MAX),
            (RandomBits{0xA4696CC04462015D, 0x724782DAE17169E9}));
  EXPECT_EQ(random_bits(42, Purpose::walks, 12345, 7),
            (RandomBits{0xBF49AEF934314B1F, 0xAE3DE8E150AB7E39}));
}

}  // namespace
}  // namespace betwixt
