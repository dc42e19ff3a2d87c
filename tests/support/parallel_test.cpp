#include "support/parallel.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <stdexcept>
#include <thread>

namespace betwixt {
namespace {

[[noreturn]] void work_until_interrupted() {
  while (true) {
    allow_interruption_now();
    std::this_thread::yield();
  }
}

TEST(Parallel, NestedLoopsTakeEachIndexOnce) {
  const HelperThreads helpers(4);
  std::vector<int> taken(std::size_t{37} * 101);
  parallel_for(std::size_t{37}, 2, [&](std::size_t row) {
    parallel_for(std::size_t{101}, 10, [&](std::size_t column) { ++taken[row * 101 + column]; });
  });
  EXPECT_EQ(taken, std::vector(taken.size(), 1));
}

TEST(Parallel, ListsAreJoinedInOrder) {
  const HelperThreads helpers(3);
  const Buffer<unsigned> found =
      collect<unsigned>(1000U, 7, [](unsigned first, unsigned end, auto& list) {
        for (unsigned i = first; i < end; ++i) {
          if (i % 3 == 0) list.push_back(i / 3);
        }
      });
  ASSERT_EQ(found.size(), 334);
  for (std::size_t i = 0; i < found.size(); ++i) EXPECT_EQ(found[i], i);
}

TEST(Parallel, AHelpersErrorStopsAllThreadsAndLeavesThemUsable) {
  const HelperThreads helpers(3);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<bool> thrown = false;
  const auto task = [&](std::size_t) {
    if (std::this_thread::get_id() != caller && !thrown.exchange(true))
      throw std::length_error("from a helper");
    side_by_side(work_until_interrupted, work_until_interrupted);
  };
  EXPECT_THROW(parallel_tasks(3, task), std::length_error);
  std::atomic<int> done = 0;
  parallel_tasks(9, [&](std::size_t) { ++done; });
  EXPECT_EQ(done, 9);
}

TEST(Parallel, OnlyTheCallerAsksWhetherToStopAndItAsksWhileItWaits) {
  const HelperThreads helpers(3);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> working = 0;
  const Interruptible scope([&] {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return true;
  });
  const auto task = [&](std::size_t) {
    for (++working; working < 3;) std::this_thread::yield();
    if (std::this_thread::get_id() != caller) work_until_interrupted();
  };
  EXPECT_THROW(parallel_tasks(3, task), Interrupted);
}

}  // namespace
}  // namespace betwixt
