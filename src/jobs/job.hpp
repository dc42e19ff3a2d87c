// What every computing command does: read, resume, run, checkpoint, write.
#pragma once

#include "cli/computation.hpp"
#include "jobs/checkpoint.hpp"

namespace betwixt {

/// The options that say how to run, and not what to compute.
struct RunOptions {
  std::string output;
  bool force = false;
  bool dry_run = false;
  bool partitioned = false;
  std::uint64_t memory = 0;  ///< 0: a fair share of the host
  unsigned lanes = 0;
  double checkpoint_every = 0;
  double walltime = 0;  ///< 0: no limit
  bool sharded = false;
  Shard shard;
  std::uint64_t piece_size = 0;

  RunOptions() = default;
  RunOptions(const Arguments& arguments, const std::string& command);
  void apply(Setting& setting, const Notes& notes) const;
};

OptionGroup run_options();

/// `show_top` is off for the tasks of a study.
void compute(const Computation& computation, const Arguments& arguments, const World& world,
             const Notes& notes, bool show_top = true);

/// Refuses an existing output unless it is of `format`. Returns whether there is one.
bool has_earlier_output(const RunOptions& options, std::string_view format);
/// Refuses an earlier output of another run, and says that one of this run is left as it is.
void accept_earlier_output(const RunOptions& options, const Record& record, const Notes& notes);

/// Collective. Writes the result from the measure's reduced sums; record.run gets the time for it.
void write_result(const Problem& problem, const Measure& measure, Record& record,
                  const RunOptions& options);

void print_top_ten(const std::string& path);

}  // namespace betwixt
