// The files that let an unfinished run go on.
#pragma once

#include <optional>

#include "jobs/saved_sums.hpp"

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

}  // namespace betwixt
