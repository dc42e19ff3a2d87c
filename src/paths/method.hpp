// The interface between the measures and the ways to find shortest paths. A measure states a Query
// and where its sums are. The selector ranks the Methods, and the best one makes a Solver.
#pragma once

#include <atomic>
#include <memory>

#include "engine/measure.hpp"
#include "paths/accumulators.hpp"
#include "paths/profile.hpp"
#include "paths/resources.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

/// A query on a prepared graph, and what there is to answer it with. It is the same on all ranks.
struct PathTask {
  const SweptGraph& swept;
  Query query;
  const Context& context;
  Profile profile;
  Resources resources;
  bool forces_setting = false;  ///< the user has asked for Method::setting()

  /// Collective. What this rank can still take, beside one worker's fixed bytes and the scores.
  [[nodiscard]] SpareMemory spare() const {
    return context.spare(resources.fixed + (swept.makes_scores() ? resources.scores : 0));
  }
  /// For a worker whose scratch takes `least` bytes to run at all, and `ample` to run well.
  [[nodiscard]] MemoryNeeds needs(std::uint64_t least, std::uint64_t ample) const {
    return {"the search and its scores", resources.scores,        0,
            resources.fixed + least,     resources.fixed + ample, resources.sums};
  }
};

/// A method's read-only tables for one task, which all workers share.
class Solver {
 public:
  /// Adds what a range of the plan's sources gives. The range lies within one unit.
  using Worker = std::function<void(IndexRange sources, const Accumulators& sums)>;

  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  [[nodiscard]] virtual MemoryNeeds memory_needs() const = 0;
  /// The worker holds its own scratch memory, within `state.memory`.
  [[nodiscard]] virtual Worker worker(const WorkerState& state) const = 0;

  /// The parts of a result's `strategy`. Results store these words, so released ones never change.
  struct Words {
    std::string_view search;
    std::string_view reductions;  ///< those that the method makes itself
    std::string_view fallback;    ///< the search that a worker may turn to during the run
  };
  Words words;
  mutable std::atomic<bool> used_fallback = false;
};

/// Thrown on all ranks, by a method that finds out only from its tables that it cannot do a task.
struct Infeasible : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One for each folder of methods/. Methods have no state.
class Method {
 public:
  virtual ~Method() = default;

  /// For --force-method.
  [[nodiscard]] virtual std::string_view name() const = 0;
  /// The name of a variant that the method takes by itself when it has to, such as "lean".
  [[nodiscard]] virtual std::string_view setting() const { return {}; }

  /// Whether it also runs where a rank holds only a part of the graph.
  [[nodiscard]] virtual bool runs_partitioned() const { return false; }
  /// Empty if the method supports the query. Otherwise it is the reason, to follow the word "it".
  /// Of the profile, only the flags and the reductions are set.
  [[nodiscard]] virtual std::string_view why_not(const Query& query,
                                                 const Profile& profile) const = 0;
  /// The predicted nanoseconds on one core, for the tables and all the sources. The constants are
  /// fitted to measured runs, and only their ratios matter; see docs/algorithms.md.
  [[nodiscard]] virtual double cost(const Query& query, const Profile& profile) const = 0;
  /// Whether there is enough memory for it to run well. Methods that fit are ranked first.
  [[nodiscard]] virtual bool fits(const PathTask& /*task*/) const { return true; }

  /// Whether it takes the bands one by one, so that it gains if another method does the first few.
  [[nodiscard]] virtual bool takes_bands_singly() const { return false; }

  /// What the method asks of a new plan. A unit gets the most sources that any method wants.
  [[nodiscard]] virtual bool needs_dissection_order() const { return false; }
  [[nodiscard]] virtual std::uint64_t sources_per_unit(std::uint64_t /*sources*/) const {
    return max_lanes;
  }

  /// Collective. Builds the tables, or throws Infeasible.
  [[nodiscard]] virtual std::unique_ptr<Solver> solver(const PathTask& task) const = 0;
};

/// Reasons that several methods give.
constexpr std::string_view needs_lengths = "needs edges with lengths";
constexpr std::string_view needs_no_lengths = "is for edges without lengths";
constexpr std::string_view needs_path_counts =
    "counts paths, and this measure needs only distances";
constexpr std::string_view needs_no_cutoff = "takes no cutoff";

}  // namespace betwixt
