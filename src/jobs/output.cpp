// The start and the end of a computation: the output that is there already, and the new one.
#include <filesystem>

#include "jobs/job.hpp"
#include "jobs/shared_output.hpp"
#include "report/top.hpp"
#include "support/memory.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::string_view remedy = "Choose another name with -o, or replace it with --force";

}  // namespace

bool has_earlier_output(const RunOptions& options, std::string_view format) {
  std::error_code ignored;
  const bool exists = !options.force && std::filesystem::is_regular_file(options.output, ignored);
  if (!exists || !is_hdf5(options.output)) {
    check_output(options.output, options.force);
    return false;
  }
  try {
    Hdf5Reader(options.output).expect({format}, format_in_words(format));
  } catch (const Error& error) {
    refuse("the output exists: {}. {}", error.what(), remedy);
  }
  return true;
}

void accept_earlier_output(const RunOptions& options, const Record& record, const Notes& notes) {
  const auto different = differences_from(Hdf5Reader(options.output), record, options.shard);
  if (!different.empty()) {
    refuse("{} exists and is from another run: {}. {}", printable(options.output),
           join(different, "; "), remedy);
  }
  notes.note(
      "{} is already the finished result of this run, and is left as it is; --force computes it "
      "again",
      printable(options.output));
}

void write_result(const Problem& problem, const Measure& measure, Record& record,
                  const RunOptions& options) {
  const Setting& setting = problem.setting;
  std::uint64_t peak = setting.world.max(peak_memory());
  const auto fill = [&](Hdf5Writer& file) {
    const Stopwatch scoring;
    Scores scores = measure.scores(1);
    if (scores.findings.has("full_run_factor")) {
      const double full =
          scores.findings.real("full_run_factor") * record.run.real("seconds_compute");
      scores.findings.set("predicted_full_seconds", full);
      scores.remarks.back() += ", " + show_time(full);
    }
    const double seconds = scoring.seconds();
    record.write(file);
    write_scores(file, scores, problem.labels, setting.graph, setting.first_node());
    for (const std::string& remark : scores.remarks) setting.notes.note("{}", remark);
    for (const std::string& warning : scores.warnings) setting.notes.warn("{}", warning);
    record.run.set("seconds_compute", record.run.real("seconds_compute") + seconds);
    record.run.set("core_seconds", record.run.real("core_seconds") + seconds);
    record.run.set("seconds_write", scoring.seconds() - seconds);
    record.run.set("peak_bytes", std::max({peak, setting.team().max(peak_memory()),
                                           record.run.count("peak_bytes")}));
    file.attributes("/run", record.run);
  };
  write_together(setting, options.output, result_format, fill,
                 [&](PendingFile& pending) { pending.commit(options.force); });
}

void print_top_ten(const std::string& path) {
  const Result result(path);
  const bool edges = result.only_edges();
  print(top_table(result, result.measure("", edges), edges, 10).plain());
}

}  // namespace betwixt
