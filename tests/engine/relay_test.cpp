#include "engine/relay.hpp"

#include <gtest/gtest.h>

#include <string>
#include <thread>

#include "support/interruption.hpp"

namespace betwixt {
namespace {

/// Worker w asks for calls[w] calls, and then leaves; `failing` leaves as one that has failed.
std::string calls_made(const std::vector<unsigned>& calls, unsigned failing = ~0U) {
  const std::thread::id main = std::this_thread::get_id();
  Relay relay;
  std::string made;
  const auto work = [&](unsigned worker) {
    try {
      for (unsigned i = 0; i < calls[worker]; ++i) {
        relay.submit(worker, [&] {
          made += std::this_thread::get_id() == main ? std::to_string(worker) : "?";
        });
      }
      relay.leave(worker, worker == failing);
    } catch (const Interrupted&) {
      relay.leave(worker, true);
    }
  };
  relay.open(static_cast<unsigned>(calls.size()));
  std::vector<std::thread> threads;
  for (unsigned worker = 1; worker < calls.size(); ++worker) threads.emplace_back(work, worker);
  work(0);
  for (std::thread& thread : threads) thread.join();
  return made;
}

TEST(Relay, MakesTheCallsOnTheMainThreadInOneOrder) {
  for (int trial = 0; trial < 100; ++trial) ASSERT_EQ(calls_made({1, 4, 0, 2}), "0131311");
}

TEST(Relay, MakesNoCallOnceAWorkerHasFailed) {
  for (int trial = 0; trial < 100; ++trial) {
    ASSERT_EQ(calls_made({9, 2, 9}, 1), "012012");
    ASSERT_EQ(calls_made({1, 9}, 0), "01");
  }
}

}  // namespace
}  // namespace betwixt
