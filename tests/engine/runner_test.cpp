#include "engine/runner.hpp"

#include <atomic>

#include "helpers/graphs.hpp"
#include "support/interruption.hpp"
#include "support/quantities.hpp"

namespace betwixt::testing {
namespace {

/// Counts how often each item is run.
class Counter final : public Measure {
 public:
  explicit Counter(std::uint64_t count, std::uint64_t unit_size = 1) {
    units = Units::scattered(count, unit_size);
    sums.counts.emplace_back(Shape{count});
  }
  MemoryNeeds build_tables() override { return memory; }
  [[nodiscard]] Worker worker(const WorkerState& worker_state) const override {
    return piece_by_piece([this, own = worker_state.sums](IndexRange items) {
      for (std::uint64_t item = items.first; item < items.end; ++item) {
        ++own->counts[0].values[item];
        if (on_unit) on_unit(item);
      }
    });
  }
  [[nodiscard]] Scores scores(double /*fraction*/) const override { return {}; }
  [[nodiscard]] std::vector<std::uint64_t> runs() const {
    return {sums.counts[0].values.begin(), sums.counts[0].values.end()};
  }

  MemoryNeeds memory{"counting"};
  std::function<void(std::uint64_t)> on_unit;
};

const HeldGraph no_graph;

void take_a_while(std::uint64_t /*unit*/) {
  std::this_thread::sleep_for(std::chrono::microseconds(200));
}

TEST(Runner, ShardsRunEveryUnitOnceBetweenThem) {
  for (std::uint64_t units = 0; units < 70; ++units) {
    const Context context{.threads = static_cast<unsigned>(1 + units % 4)};
    for (const std::uint64_t shards : {1U, 2U, 7U, 100U}) {
      Counter counter(units);
      for (std::uint64_t index = 0; index < shards; ++index)
        Runner(counter, no_graph, context, {index, shards}).run();
      EXPECT_EQ(counter.runs(), std::vector<std::uint64_t>(units, 1));
    }
  }
}

TEST(Runner, APausedRunIsSpreadOverTheUnitsAndResumesOnOtherThreads) {
  for (const unsigned threads : {1U, 3U}) {
    const Context context{.threads = threads};
    Counter counter(3000);
    counter.on_unit = take_a_while;
    Runner first(counter, no_graph, context);
    first.run([caller = std::this_thread::get_id()](const RunProgress& so_far) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      return so_far.done >= 100 ? StopRequest::pause : StopRequest::none;
    });
    ASSERT_FALSE(first.pending_work().empty());
    const auto runs = counter.runs();
    EXPECT_EQ(std::count(runs.begin(), runs.end(), 1), first.pending_work().done());
    for (auto tenth = runs.begin(); tenth != runs.end(); tenth += 300) {
      EXPECT_NEAR(static_cast<double>(std::count(tenth, tenth + 300, 1)),
                  static_cast<double>(first.pending_work().done()) / 10, 8);
    }
    counter.on_unit = nullptr;
    const Context other{.threads = 4 - threads};
    Runner second(counter, no_graph, other);
    second.pending_work().leave(first.pending_work().positions());
    second.run();
    EXPECT_EQ(counter.runs(), std::vector<std::uint64_t>(3000, 1));
  }
}

TEST(Runner, ARunThatIsPausedFromTheStartDoesOneUnit) {
  const Context context{.threads = 3};
  Counter counter(50);
  Runner runner(counter, no_graph, context);
  for (std::uint64_t leg = 1; leg <= 5; ++leg) {
    runner.run([](const RunProgress&) { return StopRequest::pause; });
    EXPECT_EQ(runner.pending_work().done(), leg);
  }
}

TEST(Runner, ItsWorkersRunAtOnce) {
  const Context context{.threads = 3};
  Counter counter(3);
  std::atomic<int> arrived = 0;
  counter.on_unit = [&](std::uint64_t) {
    for (++arrived; arrived < 3;) std::this_thread::yield();
  };
  Runner(counter, no_graph, context).run();
  EXPECT_EQ(counter.runs(), std::vector<std::uint64_t>(3, 1));
}

TEST(Runner, OneUnitIsCutForAllItsWorkers) {
  const Context context{.threads = 4};
  Counter counter(4, 64);
  std::atomic<int> arrived = 0;
  counter.on_unit = [&](std::uint64_t) {
    for (++arrived; arrived < 4;) std::this_thread::yield();
  };
  Runner(counter, no_graph, context).run();
  EXPECT_EQ(counter.runs(), std::vector<std::uint64_t>(4, 1));
}

TEST(Runner, GivingUpDropsTheUnitInHandAndKeepsTheFinishedOnes) {
  for (const unsigned threads : {1U, 3U}) {
    const Context context{.threads = threads};
    Counter counter(200, 4);
    const std::uint64_t endless = counter.units.items_of(counter.units.at(1)).first + 2;
    std::atomic<bool> stuck = false;
    counter.on_unit = [&](std::uint64_t item) {
      // The unit before it lasts long enough to be kept on its own.
      if (item == counter.units.items_of(counter.units.at(0)).first)
        std::this_thread::sleep_for(std::chrono::milliseconds(250));
      if (item != endless) return;
      for (stuck = true;;) allow_interruption(1000);
    };
    Runner first(counter, no_graph, context, {}, AbortPolicy::keep_finished_work);
    const double finishable = threads == 1 ? 1 : 49;
    first.run([&](const RunProgress& so_far) {
      return stuck && so_far.done >= finishable ? StopRequest::cancel : StopRequest::none;
    });
    const auto runs = counter.runs();
    EXPECT_EQ(first.pending_work().done(), finishable);
    EXPECT_EQ(std::count(runs.begin(), runs.end(), 1), 4 * finishable);

    counter.on_unit = nullptr;
    Runner second(counter, no_graph, context, {}, AbortPolicy::keep_finished_work);
    second.pending_work().leave(first.pending_work().positions());
    second.run();
    EXPECT_EQ(counter.runs(), std::vector<std::uint64_t>(200, 1));
  }
}

TEST(Runner, AnErrorInAUnitEndsTheRun) {
  const Context context{.threads = 3};
  Counter counter(1000);
  counter.on_unit = [](std::uint64_t unit) {
    if (unit == 500) refuse("no");
  };
  EXPECT_THROW(Runner(counter, no_graph, context).run(), Error);
}

TEST(Runner, TheMemoryCoversAllThreads) {
  std::string said;
  const Context context{.threads = 8,
                        .memory = {.limit = 100 * mebibyte},
                        .notes = Notes([&](Notes::Kind, const std::string& text) { said = text; })};
  Counter counter(100);
  counter.memory = {"counting", 20 * mebibyte, 0, 10 * mebibyte, 25 * mebibyte};
  EXPECT_EQ(Runner(counter, no_graph, context).workers(), 3U);
  EXPECT_EQ(said, "the memory has room for 3 of 8 threads");
  counter.memory.ample = 500 * mebibyte;
  EXPECT_EQ(Runner(counter, no_graph, context).workers(), 1U);
  counter.memory.least = 81 * mebibyte;
  EXPECT_THROW(Runner(counter, no_graph, context), Error);
}

}  // namespace
}  // namespace betwixt::testing
