#include "support/wording.hpp"

#include <gtest/gtest.h>

namespace betwixt {
namespace {

TEST(Wording, TheCallerSpellsOptionsAndUsersTextStays) {
  const std::string message = worded("`epoch_growth` and `{}` do not suit {}", "k", "`a_b`");
  EXPECT_EQ(spelled_as_flags(message), "--epoch-growth and -k do not suit `a_b`");
  EXPECT_EQ(spelled_as_fields(message), "epoch_growth and k do not suit `a_b`");
}

}  // namespace
}  // namespace betwixt
