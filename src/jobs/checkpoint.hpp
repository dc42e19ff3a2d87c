// The files that let an unfinished run go on.
#pragma once

#include "jobs/problem.hpp"
#include "jobs/recovery.hpp"
#include "jobs/saved_sums.hpp"
#include "measures/run_loop.hpp"

namespace betwixt {

enum class Owner { unknown, this_run, other_run };

/// `<output>.ckpt`, the one before it as `<output>.ckpt.prev`, and what is written only once: their
/// plan as `<output>.ckpt.plan`, and the labels and edges of a large estimate as
/// `<output>.ckpt.rows`. All methods but the accessors are collective.
class Checkpoints {
 public:
  Checkpoints(const HeldGraph& held, const Context& context, const std::string& output);

  /// Every name that a run may write or remove: those beside `output`, and that itself.
  static std::vector<std::string> files_of(const std::string& output);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string plan_path() const { return path_ + ".plan"; }
  [[nodiscard]] std::string rows_path() const { return path_ + ".rows"; }

  /// Whether the file opens, and is of this run in this layout.
  [[nodiscard]] bool is_of(const std::string& path, const Record& record) const;

  /// The newest checkpoint that opens, or nothing. Refuses one of another run.
  [[nodiscard]] std::string newest(const Record& record, Shard shard) const;
  /// Loads the newest sound checkpoint, if there is one. Refuses one of another run or plan.
  /// A damaged one is set aside, unless `read_only`. One that the system cannot read is not
  /// damaged, and ends the run.
  std::optional<RunState> resume(const Record& record, Shard shard, const Plan& plan, Sums& sums,
                                 bool read_only) const;

  void save(const std::function<void(Hdf5Writer&)>& fill) const;
  /// For a run that is to replace an old output. Once it has a checkpoint, that output would stand
  /// in the way of resuming, so it becomes `<output>.replaced` until the new one is written.
  void set_outputs_aside(const std::string& exported) const;
  void discard() const;
  /// Of the newest that can be read.
  [[nodiscard]] Owner owner(const Record& record, Shard shard) const;

 private:
  const HeldGraph& held_;
  const Communicator& world_;
  const Notes& notes_;
  std::string output_;
  std::string path_;
  std::string previous_;
};

/// Writes a run's work to its checkpoints, or to its part.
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
  /// Not collective: for the root, once a rank is silent. `alone` are the same checkpoints, for
  /// this rank by itself. The file has no estimate, which would need collectives.
  void save_recovered(const Checkpoints& alone, const RunState& now, Recovery& recovery,
                      bool hurry);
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
  [[nodiscard]] bool has_time_for_plan(bool hurry) const;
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
