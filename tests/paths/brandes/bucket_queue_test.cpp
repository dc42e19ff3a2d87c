#include "paths/brandes/bucket_queue.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <set>

namespace betwixt {
namespace {

/// Steps of up to a billion buckets go round the ring, past it, and past the last bucket.
TEST(BucketQueue, GivesEveryItemOnceAndNoneABucketEarly) {
  for (const double longest : {3.0, 4000.0, 1e5, 1e9}) {
    std::mt19937 random(1);
    BucketQueue<double> queue(1);
    std::multiset<double> waiting = {0};
    queue.push(0, 0);
    for (int pushes = 20'000; !queue.empty();) {
      std::vector<double> due;
      queue.advance([&](double key) { due.push_back(key); });
      while (const std::optional<double> key = queue.pop_in_order()) {
        due.push_back(*key);
        if (*key > 0x1p24) break;
      }
      ASSERT_FALSE(due.empty());
      const double least = *waiting.begin();
      for (const double key : due) {
        ASSERT_EQ(std::floor(key), std::floor(least));
        ASSERT_TRUE(waiting.contains(key));
        waiting.erase(waiting.find(key));
        for (int more = waiting.size() < 50 ? 2 : 1; more > 0 && pushes-- > 0; --more) {
          const double next = key + std::pow(longest, static_cast<double>(random()) * 0x1p-32) - 1;
          waiting.insert(next);
          queue.push(next, next);
        }
      }
    }
    EXPECT_TRUE(waiting.empty());
  }
}

}  // namespace
}  // namespace betwixt
