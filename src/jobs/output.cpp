#include "jobs/output.hpp"

#include "jobs/saved_plan.hpp"
#include "jobs/saved_sums.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::string_view remedy = "Choose another name with -o, or replace it with --force";

}  // namespace

bool has_earlier_output(const RunOptions& options, std::string_view format) {
  if (options.force || !is_hdf5(options.output)) {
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
  const Hdf5Reader file(options.output);
  std::vector<std::string> different = differences_from(file, record, options.shard);
  if (different.empty() && !options.plan.empty() &&
      RunState::read(file).scheme != scheme_in(options.plan))
    different.push_back("its plan is not that of " + printable(options.plan));
  if (!different.empty()) {
    refuse("{} exists and is from another run: {}. {}", printable(options.output),
           join(different, "; "), remedy);
  }
  Warnings unsaid = read_warnings(file);
  std::erase_if(unsaid, [&](const std::string& text) {
    return std::ranges::count(record.warnings, text) > 0;
  });
  repeat_warnings(unsaid, options.output, notes);
  notes.note("{} is already the finished {} of this run, and is left as it is{}",
             printable(options.output), options.plan_only ? "plan" : "result",
             options.force ? "" : "; --force computes it again");
}

bool was_written_by_this_job(const RunOptions& options, const Record& record) {
  bool ours = false;
  fault_of([&] {
    const Hdf5Reader file(options.output);
    const Attributes run = file.attributes("/run");
    ours = run.has("job") && run.text("job") == slurm_job() &&
           differences_from(file, record, options.shard).empty();
  });
  return ours;
}

void write_result(const Problem& problem, const Measure& measure, Record& record,
                  const RunOptions& options, const Context& context) {
  const HeldGraph& held = problem.held;
  const std::uint64_t peak = context.world.max(memory_use().peak);
  const auto fill = [&](Hdf5Writer& file) {
    const Stopwatch scoring;
    Scores scores = measure.scores(1);
    scores.announce(record.run.real("seconds_compute"), context.notes);
    const double seconds = scoring.seconds();
    write_record(file, record);
    write_scores(file, scores, problem.labels, held.graph, held.first_node());
    record.run.set("seconds_compute", record.run.real("seconds_compute") + seconds);
    record.run.set("core_seconds", record.run.real("core_seconds") + seconds);
    record.run.set("seconds_write", scoring.seconds() - seconds);
    record.run.set("peak_bytes", std::max({peak, held.team.max(memory_use().peak),
                                           record.run.count("peak_bytes")}));
    file.attributes("/run", record.run);
  };
  write_together(held, context.world, options.output, result_format, fill,
                 [&](PendingFile& pending) { pending.commit(options.force); });
}

void write_together(const HeldGraph& held, const Communicator& world, const std::string& path,
                    std::string_view format, const std::function<void(Hdf5Writer&)>& fill,
                    const std::function<void(PendingFile&)>& publish) {
  const Communicator& team = held.team;
  const Slices slices{
      .writes = team.root(),
      .sum = [&](std::uint64_t value) { return team.sum(value); },
      .max = [&](std::uint64_t value) { return team.max(value); },
      .collect = [&](Slices::Bytes items, std::size_t item_size,
                     const Slices::Sink& sink) { team.stream_to_root(items, item_size, sink); }};
  std::optional<PendingFile> pending;
  std::optional<Hdf5Writer> file;
  const auto write = [&] {
    file.emplace(team.root() ? pending.emplace(path).temporary() : "", path, format, slices);
    fill(*file);
  };
  world.together([&] {
    if (!held.peers.root()) return;
    try {
      write();
    } catch (const Error&) {
      throw;
    } catch (const std::exception&) {
      // Unlike a refusal of the scores, this has not come to the rest of the team.
      if (team.size() > 1) throw RankLocalError(current_error());
      throw;
    }
  });
  world.on_root([&] {
    file->close();
    publish(*pending);
  });
}

}  // namespace betwixt
