#include "jobs/job.hpp"

#include "io/file_names.hpp"
#include "io/output_file.hpp"
#include "io/output_lock.hpp"
#include "jobs/output.hpp"
#include "jobs/saved_plan.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void check_inputs_are_safe(const Job& job) {
  for (const std::string& output : Checkpoints::files_of(job.options.output)) {
    check_distinct(output, job.input);
    // Without --force, a part that is there stays as it is.
    if (job.options.force || output != job.options.output) check_distinct(output, job.options.plan);
    for (const auto& [field, file] : job.tables.files) check_distinct(output, file.path);
    for (const std::string& list : job.reading.files()) check_distinct(output, list);
  }
}

/// Returns whether a finished output is there already.
bool claim_output(const Job& job, std::optional<OutputLock>& lock) {
  const RunOptions& options = job.options;
  const std::string_view format = options.plan_only ? plan_format
                                  : options.sharded ? part_format
                                                    : result_format;
  check_inputs_are_safe(job);
  has_earlier_output(options, format);
  if (lock.emplace(options.output).held()) {
    for (const std::string& path : Checkpoints::files_of(options.output)) remove_leftovers(path);
  }
  // The run that held the lock may have finished in between.
  return has_earlier_output(options, format);
}

/// On the root. The fingerprint of the stored work that this job would go on with, if that was
/// begun by a version that let paths pass through the zones of TNTP. Otherwise empty.
std::string work_under_old_zone_rule(const Job& job) {
  const RunOptions& options = job.options;
  std::vector<std::string> paths = {options.plan};
  if (!options.force)
    std::ranges::copy(Checkpoints::files_of(options.output), std::back_inserter(paths));
  std::string fingerprint;
  for (const std::string& path : paths) {
    if (!fingerprint.empty() || !is_hdf5(path)) continue;
    fault_of([&] {
      const Attributes facts = Hdf5Reader(path).attributes("/graph");
      if (!facts.has("zones") || facts.flag("old_zone_rule"))
        fingerprint = facts.text("fingerprint");
    });
  }
  return fingerprint;
}

/// Collective. Work that an earlier version began on a TNTP file is finished without its zones.
Problem load_for(const Job& job, const std::optional<Teams>& teams, const Communicator& world,
                 const Notes& notes) {
  const auto load = [&](const ReadOptions& reading, const Notes& told) {
    return load_problem(job.input, reading, teams, job.options.output, world, told);
  };
  Problem problem = load(job.reading, notes);
  if (problem.held.graph.zones.empty() || job.reading.has_lists()) return problem;
  std::string earlier;
  world.on_root([&] {
    if (is_plain_file(job.input) && !is_hdf5(job.input)) earlier = work_under_old_zone_rule(job);
  });
  world.broadcast(earlier);
  if (earlier.empty()) return problem;
  ReadOptions as_before = job.reading;
  as_before.through_zones = true;
  Problem unzoned = load(as_before, Notes());
  if (unzoned.facts.text("fingerprint") != earlier) return problem;
  unzoned.facts.set("old_zone_rule", true);
  notes.warn(
      "an earlier version began this work, and let paths pass through the {} of {}, so they still "
      "do. A new run, or one with `force` and without `plan`, keeps them out",
      counted(problem.held.graph.zones.size(), "zone"), printable(job.input));
  return unzoned;
}

/// Collective. With the tables, on the root.
Parameters resolve_parameters(const Job& job, const Problem& problem, const Communicator& world,
                              const Notes& notes) {
  const Definition& definition = *job.definition;
  Parameters parameters{job.given.values, read_tables(job.tables, problem, world, notes)};
  world.on_root(
      [&] { parameters = definition.resolve(parameters, GraphFacts::of(problem.held), notes); });
  world.broadcast(parameters.values);
  parameters.values.set("seed", job.seed);
  return parameters;
}

void check_plan_fits(const std::string& path, const Record& record) {
  const std::vector<std::string> different = record.differences_from(read_record(Hdf5Reader(path)));
  if (!different.empty())
    refuse("--plan {} is of another run: {}", printable(path), join(different, "; "));
}

void write_only_the_plan(const Job& job, const Parameters& parameters, Problem& problem,
                         const Record& record, const Context& context) {
  Computation computation(*job.definition, parameters, problem.held, context);
  check_can_be_sharded(computation.follow(make_plan(problem.held, computation.work(), context)));
  const Plan& plan = computation.plan();
  context.world.on_root([&] { write_plan_file(job.options.output, record, plan); });
  context.notes.note("wrote {}: the plan for {}, which shards follow with --plan",
                     printable(job.options.output), counted(plan.units.count(), "unit"));
}

void announce(const Job& job, const Attributes& run, const Notes& notes) {
  const RunOptions& options = job.options;
  notes.note("wrote {}: read {}, computed {} on {} ({}), peak memory {} a rank",
             printable(options.output), show_time(run.real("seconds_read")),
             show_time(run.real("seconds_compute")),
             cores_in_words(run.count("ranks"), run.count("threads")), run.text("simd"),
             show_size(run.count("peak_bytes")));
  if (options.sharded) {
    notes.note("this is shard {} of {}; betwixt merge makes the result from all the parts",
               options.shard.index, options.shard.count);
  } else if (!job.definition->cite.empty()) {
    notes.note("method: {}", job.definition->cite);
  }
}

}  // namespace

std::optional<Prediction> run_job(const Job& job, const Communicator& world,
                                  const Terminal& terminal) {
  const RunOptions& options = job.options;
  StopPolicy(options.walltime, 0).limit_silence(world, options, 0);
  Record record{job.definition->name, job.command_line};
  const Notes notes = keeping_warnings(terminal.notes(), record.warnings);
  const MemoryUse at_start = memory_use();
  const std::optional<Teams> teams = teams_for(options, world);
  Context context = context_for(options, world, notes);
  warn_of_ending(options.output, "a result", terminal.notes());
  std::optional<OutputLock> lock;
  bool earlier = false;
  world.on_root([&] {
    if (!options.plan.empty())
      Hdf5Reader(options.plan)
          .expect({part_format, plan_format}, "one shard's part or a stored plan");
    if (!options.dry_run) earlier = claim_output(job, lock);
  });
  world.broadcast(earlier);

  const Stopwatch loading;
  Problem problem = load_for(job, teams, world, notes);
  const Parameters parameters = resolve_parameters(job, problem, world, notes);
  fit_advice(context, options, *job.definition, job.given, parameters.tables);
  record.graph = problem.facts;
  record.parameters = parameters.values;
  record.run.set("ranks", world.size());
  record.run.set("hosts", world.hosts() == nullptr ? 1 : world.hosts()->count());
  record.run.set("team", problem.held.team.size());
  if (!slurm_job().empty()) record.run.set("job", slurm_job());
  record.run.set("layout", options.partitioned ? "partitioned" : "replicated");
  record.run.set("simd", context.simd.name());
  record.run.set("seconds_read", loading.seconds());
  if (!options.plan.empty()) world.on_root([&] { check_plan_fits(options.plan, record); });
  // A job that was requeued has the same command line, and must not replace its own result.
  if (options.force && !options.dry_run) {
    world.on_root(
        [&] { earlier = job_was_requeued() && was_written_by_this_job(options, record); });
    world.broadcast(earlier);
  }

  if (earlier) {
    world.on_root([&] { accept_earlier_output(options, record, notes); });
    // A run that was killed just after it wrote its result has left its checkpoint.
    const Checkpoints checkpoints(problem.held, context, options.output);
    if (checkpoints.owner(record, options.shard) == Owner::this_run) checkpoints.discard();
    return std::nullopt;
  }
  if (options.plan_only) {
    write_only_the_plan(job, parameters, problem, record, context);
    return std::nullopt;
  }
  Run run(*job.definition, parameters, problem, record, options, context, terminal);
  if (options.dry_run) return run.predict(at_start);
  run.complete();
  if (world.root()) announce(job, record.run, notes);
  return std::nullopt;
}

}  // namespace betwixt
