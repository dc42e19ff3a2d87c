// The one shape of every measure: numbered units of work that add to a set of sums.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "engine/scores.hpp"
#include "engine/sums.hpp"
#include "engine/units.hpp"

namespace betwixt {

/// The bytes that a measure has yet to take on a rank.
struct MemoryNeeds {
  std::string purpose;      ///< for a refusal: "the walks and their scores"
  std::uint64_t once = 0;   ///< however many workers there are
  std::uint64_t least = 0;  ///< for a worker to run at all, its sums included
  std::uint64_t ample = 0;  ///< for a worker to run so well that a further one pays
};

/// All that one worker has to itself.
struct Desk {
  Sums* sums = nullptr;
  Communicator team;         ///< the workers on other ranks that it shares a partitioned graph with
  std::uint64_t memory = 0;  ///< the bytes that it may take, its sums included
};

/// Constructing one is cheap, and is all that it takes to turn saved sums into scores.
class Measure {
 public:
  /// Does a unit, and holds the scratch memory for that.
  using Worker = std::function<void(std::uint64_t unit)>;
  /// Collective, on the main thread. Does the round that starts at a unit. Returns where the next
  /// one starts, or units.count() when no more are needed.
  using Round = std::function<std::uint64_t(std::uint64_t unit)>;

  Measure() = default;
  Measure(const Measure&) = delete;
  Measure& operator=(const Measure&) = delete;
  virtual ~Measure() = default;

  /// Collective. Makes what all workers read and none changes, and sets `strategy`.
  virtual MemoryNeeds build_tables() = 0;

  /// A measure has one of these two. Where units are independent, each desk gets a worker. Any one
  /// worker does a unit when the graph is replicated, and one on each rank when it is partitioned.
  [[nodiscard]] virtual Worker worker(const Desk& /*desk*/) const { return {}; }
  /// Otherwise `why_rounds` says why not, and a round divides its own work among the desks. The
  /// first desk has `sums`; the runner adds those of the others to them whenever it pauses.
  [[nodiscard]] virtual Round rounds(std::span<const Desk> /*desks*/, Crew& /*crew*/) const {
    return {};
  }

  /// The scores from the reduced sums of a `fraction` of the units; 1 is all. Called on the root
  /// when the graph is replicated, and on all ranks, each for its own part, when it is partitioned.
  [[nodiscard]] virtual Scores scores(double fraction) const = 0;

  Units units;
  std::string item;  ///< what units are made of, for the progress report: "source"
  std::string why_rounds;
  bool estimable = false;  ///< the sums of some of the units, scaled up, are a fair estimate
  std::string strategy;    ///< the shortcuts and the method, in words
  Sums sums;
};

}  // namespace betwixt
