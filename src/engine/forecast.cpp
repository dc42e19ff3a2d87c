#include "engine/forecast.hpp"

#include <array>
#include <mutex>

#include "support/statistics.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {
namespace {

/// A forecast samples the run for between these many seconds.
constexpr double shortest_sample = 1.5;
constexpr double longest_sample = 12;

/// How long some pieces or rounds took. Any thread may add to it.
class StepTimes {
 public:
  void add(double seconds, double units) {
    const std::scoped_lock lock(mutex_);
    sums_ = {sums_[steps] + 1, sums_[total] + seconds, sums_[squares] + seconds * seconds,
             sums_[work] + units};
  }
  /// Collective, once the workers have ended.
  void add_up(const Communicator& world) { world.add_up<double>(sums_); }
  [[nodiscard]] double seconds_for_a_unit() const {
    return sums_[work] > 0 ? sums_[total] / sums_[work] : 0;
  }
  /// The standard error of the mean time, relative to that mean, or 0.5 with too few times.
  double relative_error() {
    const std::scoped_lock lock(mutex_);
    if (sums_[steps] < 3 || sums_[total] == 0) return 0.5;
    return standard_error(sums_[total], sums_[squares], sums_[steps]) * sums_[steps] / sums_[total];
  }
  bool suffice_after(double seconds) {
    return seconds >= shortest_sample && relative_error() <= 0.1;
  }

 private:
  enum Kind : std::size_t { steps, total, squares, work };

  std::mutex mutex_;
  std::array<double, 4> sums_{};
};

/// For a measure whose rounds are whole runs. One round can far outlast the sample. It is then
/// cancelled, and counts for the fraction of its inner run that was done.
Forecast forecast_nested_runs(Runner& runner) {
  constexpr double seconds_to_cancel = 2;
  StepTimes times;
  runner.on_step = [&](double seconds, double units) { times.add(seconds, units); };
  const Stopwatch sample;
  runner.run([&](const RunProgress&) {
    if (sample.seconds() >= longest_sample - seconds_to_cancel) return StopRequest::cancel;
    return times.suffice_after(sample.seconds()) ? StopRequest::pause : StopRequest::none;
  });
  runner.on_step = nullptr;
  times.add(0, runner.measure().cancelled_progress());

  const double done = runner.pending_work().amount_done();
  const double left = static_cast<double>(runner.pending_work().total()) - done;
  const double costly = std::clamp(runner.measure().costly_units() - done, 0.0, left);
  const double seconds = sample.seconds();
  // Halve the lower bound: even the costly units shrink the graph, and the machine may speed up.
  return {seconds + times.seconds_for_a_unit() * left, 0,
          seconds / 2 + times.seconds_for_a_unit() * costly / 2};
}

}  // namespace

Forecast forecast(Runner& runner, const Communicator& world) {
  if (runner.measure().nests_runs) return forecast_nested_runs(runner);
  const PendingWork& pending_work = runner.pending_work();
  const Stopwatch whole;
  // Do not time each worker's first piece, which also pays for touching its scratch memory.
  bool started = false;
  runner.run([&](const RunProgress&) {
    return std::exchange(started, true) ? StopRequest::pause : StopRequest::none;
  });

  StepTimes times;
  runner.on_step = [&](double seconds, double units) { times.add(seconds, units); };
  const Stopwatch sample;
  runner.run([&](const RunProgress&) {
    const double now = sample.seconds();
    const bool enough = now >= longest_sample || (world.root() && times.suffice_after(now));
    return enough ? StopRequest::pause : StopRequest::none;
  });
  runner.on_step = nullptr;
  times.add_up(world);

  // A round occupies all the workers, so rounds run one at a time.
  const auto at_once = static_cast<double>(runner.in_rounds() ? 1 : runner.all_workers());
  const double left = static_cast<double>(pending_work.total()) - pending_work.amount_done();
  const double rest = times.seconds_for_a_unit() * left / at_once;
  return {whole.seconds() + rest, rest * times.relative_error()};
}

}  // namespace betwixt
