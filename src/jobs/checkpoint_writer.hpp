// Writes a run's work to its checkpoints, or to its part.
#pragma once

#include "jobs/checkpoint.hpp"
#include "jobs/problem.hpp"
#include "measures/run_loop.hpp"

namespace betwixt {

/// All that it is given must outlive it. All methods but the accessors are collective.
class CheckpointWriter {
 public:
  /// `plan_saved` says that the computation's plan is beside the checkpoints already.
  CheckpointWriter(const Checkpoints& checkpoints, const Problem& problem,
                   const Computation& computation, const Record& record, const Context& context,
                   bool plan_saved);

  /// Not collective: for the root, while the work goes on. Once the run has lasted so many
  /// `seconds` that it hardly counts, this writes the plan. A stop then has less to write, and no
  /// kill loses the preparation.
  void save_plan_in_time(double seconds);
  /// Returns false, with a warning, if it could not. In a `hurry` it leaves out what is large and
  /// can be made again.
  bool save_checkpoint(const RunState& now, bool hurry);
  /// The first shard's part also holds the graph and the plan, so that `merge` needs only the
  /// parts.
  void write_part(const RunState& now, const std::string& path, bool replace) const;

  /// What a checkpoint is likely to take, and what all have taken.
  [[nodiscard]] double seconds_for_one() const;
  [[nodiscard]] double seconds_spent() const { return spent_; }

  /// On the root.
  void save_plan();

 private:
  /// Returns whether they are in a file of their own.
  bool save_rows();
  void write_state(Hdf5Writer& file, const RunState& now) const;
  void write_estimate(Hdf5Writer& file, const RunState& now, bool linked) const;
  bool attempt(std::string_view what, const std::function<void()>& write) const;

  const Checkpoints& checkpoints_;
  const Problem& problem_;
  const Computation& computation_;
  const Record& record_;
  const Context& context_;
  bool plan_saved_;  ///< known on the root
  bool plan_tried_ = false;
  double longest_ = 0;
  double spent_ = 0;
};

}  // namespace betwixt
