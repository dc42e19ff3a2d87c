#include "engine/runner.hpp"

#include <numbers>
#include <numeric>

#include "engine/dispatcher.hpp"

namespace betwixt {

Runner::Runner(const Setting& setting, Measure& measure, Shard shard)
    : setting_(setting),
      measure_(measure),
      shard_(shard),
      total_((measure.plan.units + shard.count - 1 - shard.index) / shard.count) {
  // Steps of the golden ratio spread every prefix evenly over the units.
  const std::uint64_t units = measure.plan.units;
  stride_ += static_cast<std::uint64_t>(static_cast<double>(units) / std::numbers::phi);
  while (units > 0 && std::gcd(stride_, units) != 1) ++stride_;
}

std::uint64_t Runner::unit_at(std::uint64_t position) const {
  const __uint128_t place = position * shard_.count + shard_.index;
  return static_cast<std::uint64_t>((place + 1) * stride_ % measure_.plan.units);
}

bool Runner::in_step() const {
  return setting_.partitioned || !measure_.plan.why_rounds.empty();
}

void Runner::step() {
  if (measure_.plan.why_rounds.empty()) {
    measure_.run(unit_at(done_++));
  } else {
    done_ = measure_.run(done_);
  }
}

void Runner::run(const std::function<bool()>& pause, Progress& progress) {
  const World& world = setting_.world;
  if (in_step()) {
    while (!finished() && !world.any(pause())) {
      step();
      progress.update(done_);
    }
  } else {
    done_ =
        dispatch(world, {.first = done_,
                         .end = total_,
                         .work = [&](std::uint64_t at) { measure_.run(unit_at(at)); },
                         .pause = pause,
                         .finished = [&](std::uint64_t count) { progress.update(done_ + count); }});
  }
  measure_.sums.reduce(world);
}

void Runner::run() {
  Progress silent(Notes(), measure_.plan, done_, total_);
  run([] { return false; }, silent);
}

double Runner::predict_seconds() {
  const World& world = setting_.world;
  const auto sample = [&](double seconds) {
    const Stopwatch watch;
    while (!finished()) {
      if (in_step()) {
        step();
      } else {
        const std::uint64_t at = done_ + world.rank();
        if (at < total_) measure_.run(unit_at(at));
        done_ = std::min(total_, done_ + world.size());
      }
      const bool enough = watch.seconds() >= seconds;
      if (in_step() ? world.any(enough) : enough) break;
    }
    return watch.seconds();
  };
  double seconds = 0;
  const auto predict = [&] {
    // The first unit also pays for touching the scratch memory.
    seconds = sample(0);
    const std::uint64_t warm = done_;
    const double timed = sample(1.5);
    if (done_ > warm) {
      seconds += timed * static_cast<double>(total_ - warm) / static_cast<double>(done_ - warm);
    }
  };
  if (in_step()) {
    predict();
  } else {
    world.together(predict);
  }
  return world.sum(seconds) / static_cast<double>(world.size());
}

}  // namespace betwixt
