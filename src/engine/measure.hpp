// The one shape of every measure: numbered units of work that add to a set of sums.
#pragma once

#include <cstdint>
#include <string>

#include "engine/scores.hpp"
#include "engine/sums.hpp"

namespace betwixt {

/// The same on any number of ranks.
struct Plan {
  std::uint64_t units = 0;
  /// Names how the units and the sums were made. Saved sums fit only a plan of the same scheme.
  std::string scheme;
  /// What all the units amount to, for the progress report: 36,692 of "source", say.
  std::uint64_t items = 0;
  std::string item;
  /// Empty for independent units. Otherwise the work goes in rounds, and this says why.
  std::string why_rounds;
  /// Whether the sums of some of the units, scaled up, are a fair estimate.
  bool estimable = false;
};

class Measure {
 public:
  Measure() = default;
  Measure(const Measure&) = delete;
  Measure& operator=(const Measure&) = delete;
  virtual ~Measure() = default;

  /// Independent units: runs `unit` and returns unit + 1. Any one rank is asked to when the graph
  /// is replicated, and all ranks together when it is partitioned.
  /// Rounds: all ranks together run the round that starts at `unit` and return where the next one
  /// starts, or plan.units when no more are needed.
  virtual std::uint64_t run(std::uint64_t unit) = 0;

  /// The scores from the reduced sums of a `share` of the units; 1 is all. Called on the root when
  /// the graph is replicated, and on all ranks, each for its own part, when it is partitioned.
  [[nodiscard]] virtual Scores scores(double share) const = 0;

  Plan plan;
  Sums sums;
};

}  // namespace betwixt
