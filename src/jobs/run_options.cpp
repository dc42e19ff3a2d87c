#include "jobs/run_options.hpp"

#include <cstdlib>

#include "paths/select.hpp"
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

/// `other_way` is what else would help, if anything.
void set_advice(MemoryBudget& budget, const RunOptions& options, const Communicator& world,
                const std::string& other_way) {
  const std::string rest = other_way.empty() ? "" : ", or " + other_way;
  // The fewer ranks a team has, the more each holds.
  const bool fewer_help = !options.partitioned && world.on_this_host().size() > 1;
  budget.advice = (budget.given ? "Raise --memory"
                   : fewer_help ? "Run fewer ranks on each host"
                                : "Give the job more memory") +
                  rest;
  budget.host_advice = [rest, fewer_help](std::uint64_t fitting) {
    return fewer_help && fitting > 0
               ? fmt::format("Run at most {} on each host{}", counted(fitting, "rank"), rest)
               : "Give the job more memory" + rest;
  };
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
  set_advice(budget, options, world, options.partitioned ? other_layout(options, world) : "");
  return budget;
}

bool could_be_partitioned(const RunOptions& options, const Definition& definition,
                          const Parameters& given) {
  if (!options.forced_method.empty() && !find_method(options.forced_method).runs_partitioned())
    return false;
  try {
    definition.check(given, {.partitioned = true});
    return true;
  } catch (const Error&) {
    return false;
  }
}

/// In any layout the root holds the tables whole, with the copies that it makes to prepare them.
bool tables_fill_the_root(const Tables& tables, const MemoryBudget& budget) {
  constexpr std::uint64_t copies = 8;
  constexpr std::uint64_t for_empty_root = 52 * mebibyte;
  std::uint64_t bytes = 0;
  for (const auto& [name, table] : tables)
    bytes += std::visit([](const auto& rows) { return std::span(rows).size_bytes(); }, table);
  return copies * bytes > left_of(budget.limit, for_empty_root);
}

}  // namespace

unsigned default_threads(bool by_launcher) {
  const std::uint64_t cores =
      by_launcher ? environment_count("SLURM_CPUS_PER_TASK") : cores_to_use();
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

void fit_advice(Context& context, const RunOptions& options, const Definition& definition,
                const Parameters& given, const Tables& tables) {
  const Communicator& world = context.world;
  MemoryBudget& budget = context.memory;
  if (world.any(tables_fill_the_root(tables, budget))) {
    set_advice(budget, options, world, "");
    // Fewer ranks would not help the root either.
    if (!budget.given) budget.advice = "Give the job more memory";
  } else if (options.keeps_graph_whole || !could_be_partitioned(options, definition, given)) {
    set_advice(budget, options, world, "take a smaller part of the graph");
  } else {
    set_advice(budget, options, world, other_layout(options, world));
  }
}

}  // namespace betwixt
