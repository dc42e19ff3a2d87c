#include "engine/pending_work.hpp"

#include <gtest/gtest.h>

#include <random>

namespace betwixt {
namespace {

TEST(PendingWork, EveryItemIsDoneOnceHoweverTheWorkIsCutAndLeft) {
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat
  for (int trial = 0; trial < 500; ++trial) {
    const Units units = Units::scattered(random() % 700, 1 + random() % 100);
    const std::uint64_t shards = 1 + random() % 3;
    std::vector<int> runs(units.items);
    for (std::uint64_t index = 0; index < shards; ++index) {
      for (PendingWork pending_work(units, {index, shards}); !pending_work.empty();) {
        const Pieces pieces(pending_work, {.least = 1 + random() % 3, .most = random() % 40},
                            1 + random() % 60);
        std::vector<IndexRange> undone;
        for (std::uint64_t piece = 0; piece < pieces.count(); ++piece) {
          if (random() % 2 == 0) {
            if (undone.empty() || undone.back().end != piece) undone.push_back({piece, piece});
            ++undone.back().end;
            continue;
          }
          const IndexRange items = pending_work.items_in(pieces.positions_of(piece));
          for (std::uint64_t item = items.first; item < items.end; ++item) ++runs.at(item);
        }
        pending_work.leave(pieces.positions_of(undone));
      }
    }
    ASSERT_EQ(runs, std::vector<int>(units.items, 1)) << "trial " << trial;
  }
}

TEST(PendingWork, AUnitIsDoneOnlyWhenNothingOfItIsLeft) {
  PendingWork pending_work(Units::scattered(100, 10), {});
  pending_work.leave({{95, 100}, {12, 14}, {16, 31}});
  EXPECT_EQ(pending_work.done(), 6U);
  EXPECT_DOUBLE_EQ(pending_work.amount_done(), 7.8);
}

TEST(Pieces, UnitsStayWholeUnlessWorkersWouldBeIdle) {
  const PendingWork pivots(Units::scattered(1024, 64), {});
  for (const auto& [workers, count] :
       {std::pair(1U, 16U), {2U, 16U}, {16U, 16U}, {32U, 32U}, {1000U, 1024U}, {5000U, 1024U}})
    EXPECT_EQ(Pieces(pivots, {}, workers).count(), count) << workers;
  EXPECT_EQ(Pieces(pivots, {.least = 16}, 1000).count(), 64U);
}

}  // namespace
}  // namespace betwixt
