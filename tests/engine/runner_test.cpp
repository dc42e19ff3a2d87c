#include "helpers/graphs.hpp"

namespace betwixt::testing {
namespace {

/// Counts how often each unit is run.
class Tally final : public Measure {
 public:
  explicit Tally(std::uint64_t units) {
    plan.units = units;
    sums.counts.emplace_back(Shape{units});
  }
  std::uint64_t run(std::uint64_t unit) override {
    ++sums.counts[0].values[unit];
    return unit + 1;
  }
  [[nodiscard]] Scores scores(double /*share*/) const override { return {}; }
  [[nodiscard]] std::vector<std::uint64_t> runs() const {
    return {sums.counts[0].values.begin(), sums.counts[0].values.end()};
  }
};

TEST(Runner, ShardsRunEveryUnitOnceBetweenThem) {
  const Setting setting;
  for (std::uint64_t units = 0; units < 70; ++units) {
    for (const std::uint64_t shards : {1U, 2U, 7U, 100U}) {
      Tally tally(units);
      for (std::uint64_t index = 0; index < shards; ++index)
        Runner(setting, tally, {index, shards}).run();
      EXPECT_EQ(tally.runs(), std::vector<std::uint64_t>(units, 1));
    }
  }
}

TEST(Runner, APausedRunIsSpreadOverTheUnitsAndResumes) {
  const Setting setting;
  Tally tally(1000);
  Runner first(setting, tally);
  Progress silent(Notes(), tally.plan, 0, 1000);
  first.run([&] { return std::ranges::count(tally.runs(), 1) >= 100; }, silent);
  ASSERT_FALSE(first.finished());
  const auto runs = tally.runs();
  for (auto tenth = runs.begin(); tenth != runs.end(); tenth += 100) {
    EXPECT_NEAR(static_cast<double>(std::count(tenth, tenth + 100, 1)),
                static_cast<double>(first.done()) / 10, 6);
  }
  Runner second(setting, tally);
  second.skip(first.done());
  second.run();
  EXPECT_EQ(tally.runs(), std::vector<std::uint64_t>(1000, 1));
}

}  // namespace
}  // namespace betwixt::testing
