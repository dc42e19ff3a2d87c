#include "jobs/job.hpp"

#include "engine/simd.hpp"
#include "jobs/problem.hpp"
#include "jobs/shared_output.hpp"
#include "jobs/signals.hpp"
#include "report/text_table.hpp"
#include "support/memory.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Wall time counts from the start of the process, over all the tasks of a study.
const Stopwatch since_start;

/// The work of one command on a loaded graph.
class Run {
 public:
  Run(const Computation& computation, Problem& problem, const Job& job, Record& record,
      const RunOptions& options)
      : problem_(problem),
        setting_(problem.setting),
        job_(job),
        record_(record),
        options_(options),
        measure_(computation.measure(problem.setting, job)),
        runner_(setting_, *measure_, options.shard),
        checkpoints_(setting_, options.output) {
    if (options.sharded && !measure_->plan.why_rounds.empty()) {
      refuse("this method works in rounds and cannot be sharded: {}. Give it more ranks instead",
             measure_->plan.why_rounds);
    }
    if (options.force && !options.dry_run) checkpoints_.discard();
    if (!options.force) resume();
  }

  void predict() {
    const double preparing = computing_.seconds();
    const std::uint64_t left = runner_.total() - runner_.done();
    const double seconds = preparing + runner_.predict_seconds();
    const World& world = setting_.world;
    // The sums are touched bit by bit, and the scores are as large again.
    const std::uint64_t peak = world.max(peak_memory() + measure_->sums.bytes());
    world.on_root([&] {
      print(TextTable{
          {},
          {{"units to do", with_commas(left)},
           {"predicted time",
            fmt::format("{} on {}", show_time(seconds), counted(world.size(), "rank"))},
           {"predicted core-hours",
            fmt::format("{:.3g}", seconds * static_cast<double>(world.size()) / 3600)},
           {"predicted memory", show_size(peak) + " for each rank"}},
          {0,
           1}}.plain());
    });
  }

  void complete() {
    catch_termination();
    work();
    try {
      options_.sharded ? write_part() : write_whole();
    } catch (const Error& error) {
      if (error.status() != Status::failure) throw;
      fail("{}. {}", error.what(),
           try_to_save() || saved_ ? "The work is kept in " + printable(checkpoints_.path()) +
                                         "; run the same command again"
                                   : "No checkpoint could be written either");
    }
    checkpoints_.discard();
  }

 private:
  void resume() {
    const auto standing = checkpoints_.resume(record_, options_.shard, *measure_, options_.dry_run);
    if (!standing) return;
    earlier_ = *standing;
    saved_ = true;
    runner_.skip(earlier_.done);
    setting_.notes.note("resuming from {}: {} already done, in {}", printable(checkpoints_.path()),
                        share_done(), show_time(earlier_.seconds));
  }

  [[nodiscard]] std::string share_done() const {
    return fmt::format("{:.1f}% ({} of {})",
                       100 * static_cast<double>(runner_.done()) /
                           static_cast<double>(std::max<std::uint64_t>(runner_.total(), 1)),
                       with_commas(runner_.done()), counted(runner_.total(), "unit"));
  }

  /// Leaves time for the units in flight, and for the checkpoint or the result.
  [[nodiscard]] bool time_is_up() const {
    const double writing =
        std::max(longest_save_, static_cast<double>(measure_->sums.bytes()) / 1e8);
    const double margin = std::min(0.1 * options_.walltime, 30.0) + 2 * (longest_step_ + writing);
    return options_.walltime > 0 && since_start.seconds() + margin >= options_.walltime;
  }

  void work() {
    const World& world = setting_.world;
    Progress progress(setting_.notes, measure_->plan, runner_.done(), runner_.total());
    while (true) {
      const Stopwatch leg;
      double last_asked = -1;
      bool out_of_time = false;
      runner_.run(
          [&] {
            const double now = leg.seconds();
            // The first unit is always run, so that every run gets somewhere.
            const bool first = last_asked < 0;
            if (!first) longest_step_ = std::max(longest_step_, now - last_asked);
            last_asked = now;
            out_of_time = !first && time_is_up();
            return !stop_signal().empty() || out_of_time ||
                   (!first && now >= options_.checkpoint_every);
          },
          progress);
      if (runner_.finished()) return;
      const bool signalled = world.any(!stop_signal().empty());
      const bool stop = signalled || world.any(out_of_time);
      const bool saved = try_to_save();
      if (!stop) continue;
      const std::string cause =
          !signalled ? "before the wall time"
                     : fmt::format("on {}", stop_signal().empty() ? "a signal" : stop_signal());
      if (!saved) fail("stopped {}, and the checkpoint could not be written", cause);
      throw Error(Status::stopped,
                  fmt::format("stopped {} with {} done; the same command resumes from {}", cause,
                              share_done(), printable(checkpoints_.path())));
    }
  }

  Standing standing() {
    const double seconds = computing_.seconds();
    Standing now{options_.shard,
                 runner_.done(),
                 runner_.total(),
                 measure_->plan.units,
                 measure_->plan.scheme,
                 earlier_.seconds + seconds,
                 earlier_.core_seconds + seconds * static_cast<double>(setting_.world.size())};
    record_.run.set("seconds_compute", now.seconds);
    record_.run.set("core_seconds", now.core_seconds);
    record_.run.set("seconds_checkpoint", saving_);
    record_.run.set("peak_bytes", setting_.world.max(peak_memory()));
    return now;
  }

  void write_state(Hdf5Writer& file, const Standing& now) {
    record_.write(file);
    file.attributes("/run", record_.run);
    now.write(file);
    write_sums(file, measure_->sums);
  }

  bool try_to_save() {
    const Stopwatch watch;
    const Standing now = standing();
    try {
      checkpoints_.save([&](Hdf5Writer& file) {
        write_state(file, now);
        if (!measure_->plan.estimable || now.done == 0) return;
        Scores estimate =
            measure_->scores(static_cast<double>(now.done) / static_cast<double>(now.units));
        estimate.node_shells.clear();
        estimate.edge_shells.clear();
        write_scores(file, estimate, problem_.labels, setting_.graph, setting_.first_node());
      });
    } catch (const Error& error) {
      if (error.status() != Status::failure) throw;
      setting_.notes.warn("no checkpoint was written: {}", error.what());
      return false;
    }
    if (options_.force) checkpoints_.set_output_aside();
    longest_save_ = std::max(longest_save_, watch.seconds());
    saving_ += watch.seconds();
    return saved_ = true;
  }

  /// The first shard's part also holds the graph, so that `merge` needs nothing but the parts.
  void write_part() {
    const Standing now = standing();
    const auto fill = [&](Hdf5Writer& file) {
      write_state(file, now);
      if (options_.shard.index != 0) return;
      file.labels(problem_.labels);
      write_adjacency(file, setting_.graph, setting_.first_arc(),
                      setting_.part() + 1 == setting_.team().size());
      if (job_.sources) file.whole_column<Node>("/sources", *job_.sources);
      if (job_.targets) file.whole_column<Node>("/targets", *job_.targets);
    };
    write_together(setting_, options_.output, part_format, fill,
                   [&](PendingFile& pending) { pending.commit(options_.force); });
  }

  void write_whole() {
    standing();
    write_result(problem_, *measure_, record_, options_);
  }

  Stopwatch computing_;
  const Problem& problem_;
  const Setting& setting_;
  const Job& job_;
  Record& record_;
  const RunOptions& options_;
  std::unique_ptr<Measure> measure_;
  Runner runner_;
  Checkpoints checkpoints_;
  Standing earlier_;
  bool saved_ = false;
  double longest_step_ = 0;
  double longest_save_ = 0;
  double saving_ = 0;
};

void announce(const Computation& computation, const Record& record, const RunOptions& options,
              const Notes& notes) {
  notes.note("wrote {}: read {}, computed {} on {} ({}), peak memory {} a rank",
             printable(options.output), show_time(record.run.real("seconds_read")),
             show_time(record.run.real("seconds_compute")),
             counted(record.run.count("ranks"), "rank"), record.run.text("simd"),
             show_size(record.run.count("peak_bytes")));
  if (options.sharded) {
    notes.note("this is shard {} of {}; betwixt merge makes the result from all the parts",
               options.shard.index, options.shard.count);
  } else if (!computation.cite.empty()) {
    notes.note("method: {}", computation.cite);
  }
}

}  // namespace

void compute(const Computation& computation, const Arguments& arguments,
             const World& world_as_launched, const Notes& notes, bool show_top) {
  const RunOptions options(arguments, computation.name);
  const ReadOptions reading = read_options(arguments);
  const std::string& input = arguments.operands[0];
  Job job{computation.parameters(arguments), {}, {}};
  job.parameters.set("seed", arguments.count("seed", 0));
  World world = world_as_launched;
  world.set_piece_size(options.piece_size);
  world.together([&] { use_simd(arguments.text("simd")); });

  if (options.output.ends_with(".csv") || options.output.ends_with(".tsv")) {
    notes.warn("a result is HDF5 whatever its name; betwixt export makes a table from it");
  }

  std::optional<OutputLock> lock;
  bool earlier = false;
  world.on_root([&] {
    if (options.dry_run) return;
    check_distinct(options.output, input);
    has_earlier_output(options, options.sharded ? part_format : result_format);
    if (lock.emplace(options.output).held()) {
      remove_leftovers(options.output);
      remove_leftovers(options.output + ".ckpt");
    }
    // The run that held the lock may have finished in between.
    earlier = has_earlier_output(options, options.sharded ? part_format : result_format);
  });
  world.broadcast(earlier);

  const Stopwatch loading;
  Problem problem = load_problem(input, reading, options.partitioned, options.output, world, notes);
  options.apply(problem.setting, notes);
  if (computation.resolve) computation.resolve(arguments, problem, job);
  Record record{computation.name, arguments.command_line, problem.facts, job.parameters, {}};
  record.run.set("ranks", world.size());
  record.run.set("hosts", world.hosts());
  record.run.set("layout", options.partitioned ? "partitioned" : "replicated");
  record.run.set("simd", simd_in_use());
  record.run.set("seconds_read", loading.seconds());

  const Checkpoints checkpoints(problem.setting, options.output);
  if (!options.sharded) job.scheme = options.force ? std::nullopt : checkpoints.scheme();
  if (earlier) {
    world.on_root([&] { accept_earlier_output(options, record, notes); });
    // A run that was killed just after it wrote its result has left its checkpoint.
    checkpoints.discard_if_of(record, options.shard);
  } else if (options.dry_run) {
    return Run(computation, problem, job, record, options).predict();
  } else {
    Run(computation, problem, job, record, options).complete();
    if (world.root()) announce(computation, record, options, notes);
  }
  if (show_top && !options.sharded) world.on_root([&] { print_top_ten(options.output); });
}

}  // namespace betwixt
