// The start and the end of a job: the output that is there already, and the new one.
#pragma once

#include "engine/measure.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"
#include "jobs/problem.hpp"
#include "jobs/run_options.hpp"

namespace betwixt {

/// Refuses an existing output unless it is of `format`. Returns whether there is one.
bool has_earlier_output(const RunOptions& options, std::string_view format);
/// Refuses an earlier output of another run, and says that one of this run is left as it is.
void accept_earlier_output(const RunOptions& options, const Record& record, const Notes& notes);
/// Whether the output is that of this run, from an earlier start of this Slurm job.
bool was_written_by_this_job(const RunOptions& options, const Record& record);

/// Collective. Writes the result from the measure's reduced sums; record.run gets the time for it.
void write_result(const Problem& problem, const Measure& measure, Record& record,
                  const RunOptions& options, const Context& context);

/// An HDF5 file that the root writes from what one rank or all ranks hold.
/// Calls fill(file) on the ranks that hold scores: the root, and the rest of its team.
/// Then calls publish(pending) on the root. If anything fails, all ranks throw.
void write_together(const HeldGraph& held, const Communicator& world, const std::string& path,
                    std::string_view format, const std::function<void(Hdf5Writer&)>& fill,
                    const std::function<void(PendingFile&)>& publish);

}  // namespace betwixt
