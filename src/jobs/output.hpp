// The start and the end of a job: the output that is there already, and the new one.
#pragma once

#include "engine/measure.hpp"
#include "io/hdf5/result_file.hpp"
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

}  // namespace betwixt
