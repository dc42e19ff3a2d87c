// The one shape of every measure: numbered units of work that add to a set of sums.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "engine/pending_work.hpp"
#include "engine/round_shares.hpp"
#include "engine/scores.hpp"
#include "engine/sums.hpp"

namespace betwixt {

/// The bytes that a measure has yet to take on a rank.
struct MemoryNeeds {
  std::string purpose;       ///< for a refusal: "the walks and their scores"
  std::uint64_t scores = 0;  ///< at the end, on the ranks that make them
  std::uint64_t once = 0;    ///< however many workers there are
  std::uint64_t least = 0;   ///< for a worker to run at all, its sums included
  std::uint64_t ample = 0;   ///< for a worker to run well; only then is a further one started
  std::uint64_t sums = 0;    ///< for one copy of the sums, as `least` counts them
  std::uint64_t growth = 0;  ///< by which such a copy may grow; only `ample` includes it
  bool can_share = false;    ///< the workers heed WorkerState::shares_sums
};

/// All that one worker has to itself.
struct WorkerState {
  Sums* sums = nullptr;
  Communicator team;         ///< the workers on other ranks that it shares a partitioned graph with
  std::uint64_t memory = 0;  ///< the bytes that it may take, its sums included
  bool shares_sums = false;  ///< other workers add to those of its sums that are `shareable`
};

/// What a measure in rounds works with. All of it outlives the rounds.
struct RoundContext {
  std::span<const WorkerState> worker_states;
  ThreadPool& pool;
  RoundShares& shares;
  /// Collective over all ranks. Runs a job as the thread pool does, but may give it up half done,
  /// on all of them, and then returns false. The job must not change the sums. It finishes a share
  /// that was begun.
  std::function<bool(unsigned workers, const ThreadPool::Job&)> attempt;
  /// For a round that does not use `attempt`. It must ask this often, on the main thread.
  std::function<bool()> is_cancelled;
  /// Says that the sums with Copies::same are those of exactly the units before this one, and will
  /// be so at every collective until the next call. If a rank falls silent, that state is saved.
  /// The runner calls it after each round, unless the measure has other sums too.
  std::function<void(std::uint64_t unit)> settle;
};

/// For a measure that learns on the way how many of its units it needs. In units.
struct Stages {
  std::uint64_t first = 0;   ///< 0 for a measure that needs them all
  std::uint64_t likely = 0;  ///< for a dry run
};

/// Constructing one is cheap, and is all that it takes to turn saved sums into scores.
class Measure {
 public:
  /// Does some ranges of items, each within a unit, and holds the scratch memory for that.
  using Worker = std::function<void(std::span<const IndexRange> pieces)>;
  /// Collective, on the main thread. Does the round that starts at a unit, or the part of it that
  /// is not given up. Returns where the next one starts, or units.count() when no more are needed.
  using Round = std::function<std::uint64_t(std::uint64_t unit)>;

  Measure() = default;
  Measure(const Measure&) = delete;
  Measure& operator=(const Measure&) = delete;
  virtual ~Measure() = default;

  /// Collective. Makes what all workers read and none changes, and sets `strategy`.
  virtual MemoryNeeds build_tables() = 0;

  /// Collective, after the workers have paused. Brings `strategy` up to date with what they did.
  virtual void update_strategy() {}

  /// A measure overrides worker() if its units are independent, and otherwise rounds(). In the
  /// replicated layout one worker does a piece. In the partitioned one, a worker on each rank of a
  /// team takes part.
  [[nodiscard]] virtual Worker worker(const WorkerState& /*state*/) const { return {}; }
  /// `why_rounds` must say why the units are not independent. A round divides its own work among
  /// the workers. The first worker adds to `sums`, and the runner adds the other workers' sums to
  /// those whenever it pauses.
  [[nodiscard]] virtual Round rounds(const RoundContext& /*context*/) const { return {}; }

  /// Collective, after a stage, with the reduced sums of the first `done` units. Returns the unit
  /// at which the next stage ends, or `done` if no more are needed, or nothing if the run is to
  /// start again on Work::fallback.
  [[nodiscard]] virtual std::optional<std::uint64_t> review(std::uint64_t done) const {
    return done;
  }

  /// The scores from the reduced sums of a `fraction` of the units; 1 is all. Called on the root
  /// when the graph is replicated, and otherwise on the ranks of its team, each for its own part.
  [[nodiscard]] virtual Scores scores(double fraction) const = 0;

  /// For the dry run of a measure that `nests_runs`: how many units the cancelled round had done
  /// the work for, and how many units in all are likely to cost as much as the first.
  [[nodiscard]] virtual double cancelled_progress() const { return 0; }
  [[nodiscard]] virtual double costly_units() const { return 0; }

  Units units;
  GrainSize grain;
  std::string item;  ///< what units are made of, for the progress report: "source"
  std::string why_rounds;
  std::string why_sooner;   ///< a dry run's note, if the first units take longer than the rest
  bool nests_runs = false;  ///< one round has work for all threads, however few the units
  Stages stages;
  std::string why_no_shards;  ///< for a measure without rounds, with what to do about it
  bool estimable = false;     ///< the sums of some of the units, scaled up, are a fair estimate
  bool scores_edges = false;  ///< that estimate has columns for the edges
  std::string strategy;       ///< the reductions and the method, in words
  std::string ranking;        ///< for a dry run: the methods that could do the work, by their cost
  Sums sums;
};

/// A worker that gains nothing from having several pieces at once.
inline Measure::Worker piece_by_piece(std::function<void(IndexRange items)> work) {
  return [work = std::move(work)](std::span<const IndexRange> pieces) {
    for (const IndexRange items : pieces) work(items);
  };
}

}  // namespace betwixt
