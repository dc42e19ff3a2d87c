// Saved sums: the checkpoint of an unfinished run, and the part that a finished shard leaves.
#pragma once

#include <optional>

#include "engine/runner.hpp"
#include "io/hdf5/result_file.hpp"

namespace betwixt {

/// How far a run has come. With the sums, it is all the state that there is.
struct Standing {
  Shard shard;
  std::uint64_t done = 0;   ///< of this shard's units
  std::uint64_t total = 0;  ///< units in this shard
  std::uint64_t units = 0;  ///< in all shards
  std::string scheme;
  double seconds = 0;  ///< of computing, over all the runs so far
  double core_seconds = 0;

  static Standing read(const Hdf5Reader& file);
  void write(Hdf5Writer& file) const;
};

/// How the run in a file differs from the run of `record` and `shard`; empty if it is the same.
std::vector<std::string> differences_from(const Hdf5Reader& file, const Record& record,
                                          Shard shard);

/// Refuses sums that were made for other units than the plan's.
void check_scheme(const Hdf5Reader& file, const Plan& plan);

/// The sums must be reduced.
void write_sums(Hdf5Writer& file, Sums& sums);

/// Adds the sums in a file to the ranks'. Collective; if any rank cannot read, all throw.
void add_sums(const Setting& setting, const std::string& path, Sums& sums);

/// `<output>.ckpt`, and the one before it as `<output>.ckpt.prev`. All methods are collective.
class Checkpoints {
 public:
  Checkpoints(const Setting& setting, const std::string& output);

  [[nodiscard]] const std::string& path() const { return path_; }

  /// Of the newest checkpoint that can be read, if there is one.
  [[nodiscard]] std::optional<std::string> scheme() const;
  /// Loads the newest sound checkpoint, if there is one. Refuses one of another run.
  /// A damaged one is set aside, unless `read_only`.
  std::optional<Standing> resume(const Record& record, Shard shard, Measure& measure,
                                 bool read_only) const;
  void save(const std::function<void(Hdf5Writer&)>& fill) const;
  /// For a run that is to replace an old output. Once it has a checkpoint, that output would stand
  /// in the way of resuming, so it becomes `<output>.replaced` until the new one is written.
  void set_output_aside() const;
  void discard() const;
  /// Only if they are of this run.
  void discard_if_of(const Record& record, Shard shard) const;

 private:
  const Setting& setting_;
  std::string output_;
  std::string path_;
  std::string previous_;
};

}  // namespace betwixt
