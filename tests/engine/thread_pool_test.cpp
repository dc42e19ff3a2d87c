#include "engine/thread_pool.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <set>

namespace betwixt {
namespace {

TEST(ThreadPool, RunsItsWorkersAtOnceWithTheCallerFirst) {
  ThreadPool pool;
  for (const unsigned workers : {3U, 1U, 5U, 2U}) {
    std::vector<std::thread::id> threads(workers);
    std::atomic<unsigned> arrived = 0;
    pool.run(workers, [&](unsigned worker) {
      threads[worker] = std::this_thread::get_id();
      for (++arrived; arrived < workers;) std::this_thread::yield();
    });
    EXPECT_EQ(threads[0], std::this_thread::get_id());
    EXPECT_EQ(std::set(threads.begin(), threads.end()).size(), workers);
  }
}

TEST(ThreadPool, ThrowsTheFirstWorkersErrorAndGoesOn) {
  ThreadPool pool;
  try {
    pool.run(4, [](unsigned worker) {
      if (worker >= 2) refuse("worker {}", worker);
    });
    FAIL();
  } catch (const Error& error) {
    EXPECT_STREQ(error.what(), "worker 2");
  }
  std::atomic<unsigned> done = 0;
  pool.run(4, [&](unsigned) { ++done; });
  EXPECT_EQ(done, 4U);
}

}  // namespace
}  // namespace betwixt
