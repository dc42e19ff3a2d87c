#include "jobs/run_options.hpp"

#include <cstdlib>

#include "support/text.hpp"

namespace betwixt {
namespace {

std::string other_layout(const RunOptions& options, const Communicator& world) {
  // More ranks help with a rank's own limit, but not with that of their host.
  if (!options.partitioned) {
    return fmt::format(
        "split the graph over {} with --layout partitioned",
        options.memory != 0 || world.on_this_host().size() > 1 ? "the ranks" : "several hosts");
  }
  const bool several_teams = options.team.host
                                 ? world.on_this_host().size() < world.size()
                                 : options.team.ranks != 0 && options.team.ranks < world.size();
  return several_teams         ? "make --team larger"
         : options.memory != 0 ? "use more ranks and hosts"
                               : "use more hosts";
}

MemoryBudget budget_for(const RunOptions& options, const Communicator& world) {
  const Communicator host = world.on_this_host();
  MemoryBudget budget;
  budget.host_limit = host.min(memory_allowed_on_host(host.sum(memory_use().own)));
  budget.limit = memory_allowed();
  // Asking for more than there is must not make the run take it.
  budget.given = options.memory != 0 && options.memory <= budget.limit;
  if (budget.given) budget.limit = options.memory;
  // The root has HDF5's buffers too.
  budget.reserve = (world.root() ? 2 : 1) * reserve_for_a_rank;
  budget.use = [partitioned = options.partitioned] {
    MemoryUse use = memory_use();
    // An import for a partitioned run may hold the whole graph, and does not count.
    if (partitioned) use.peak = 0;
    return use;
  };
  const std::string layout =
      options.keeps_graph_whole ? "take a smaller part of the graph" : other_layout(options, world);
  budget.advice =
      fmt::format("{}, or {}",
                  budget.given                              ? "Raise --memory"
                  : host.size() > 1 && !options.partitioned ? "Run fewer ranks on each host"
                                                            : "Give the job more memory",
                  layout);
  budget.host_advice = [layout, partitioned = options.partitioned](std::uint64_t fitting) {
    // The fewer ranks a team has, the more each holds.
    return partitioned || fitting == 0 ? fmt::format("Give the job more memory, or {}", layout)
                                       : fmt::format("Run at most {} on each host, or {}",
                                                     counted(fitting, "rank"), layout);
  };
  return budget;
}

}  // namespace

unsigned default_threads(bool by_launcher) {
  const std::uint64_t cores =
      by_launcher ? environment_count("SLURM_CPUS_PER_TASK") : cores_allowed();
  return static_cast<unsigned>(std::clamp<std::uint64_t>(cores, 1, max_threads));
}

std::string slurm_job() {
  const char* const id = std::getenv("SLURM_JOB_ID");
  return id == nullptr ? "" : id;
}

bool job_was_requeued() {
  return environment_count("SLURM_RESTART_COUNT") > 0;
}

std::string cores_in_words(std::uint64_t ranks, std::uint64_t threads) {
  if (threads == 1) return counted(ranks, "rank");
  return (ranks > 1 ? counted(ranks, "rank") + " of " : "") + counted(threads, "thread");
}

std::optional<Teams> teams_for(const RunOptions& options, const Communicator& world) {
  if (!options.partitioned) return std::nullopt;
  return form_teams(world, options.team);
}

Context context_for(const RunOptions& options, const Communicator& world, const Notes& notes) {
  Context context{.world = world,
                  .threads = options.threads,
                  .memory = budget_for(options, world),
                  .lanes = options.lanes,
                  .notes = notes,
                  .forced_method = options.forced_method};
  world.together([&] { context.simd = Simd(options.simd); });
  if (const unsigned cores = cores_allowed(); options.threads > cores) {
    notes.note(
        "{} threads have only {} to run on; under mpirun, --bind-to none or --map-by slot:PE=N "
        "gives a rank more",
        options.threads, counted(cores, "core"));
  }
  return context;
}

}  // namespace betwixt
