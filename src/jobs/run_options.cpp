#include "jobs/run_options.hpp"

#include "support/host.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

MemoryBudget budget_for(const RunOptions& options, const Communicator& world) {
  MemoryBudget budget;
  budget.limit = memory_allowed(world.ranks_on_host());
  // Asking for more than there is must not make the run take it.
  budget.given = options.memory != 0 && options.memory <= budget.limit;
  if (budget.given) budget.limit = options.memory;
  // For MPI's and HDF5's buffers, and for rounding to whole pages.
  budget.reserve = 24 * mebibyte;
  // An import for a partitioned run may hold the whole graph, and does not count.
  budget.use = [partitioned = options.partitioned] {
    return MemoryBudget::Use{resident_memory(), partitioned ? 0 : peak_memory()};
  };
  budget.advice =
      fmt::format("{}, or {}",
                  budget.given                ? "Raise --memory"
                  : world.ranks_on_host() > 1 ? "Run fewer ranks on each host"
                                              : "Give the job more memory",
                  options.partitioned ? "use more ranks and hosts"
                                      : "split the graph over the ranks with --layout partitioned");
  return budget;
}

}  // namespace

unsigned default_threads(bool by_launcher) {
  const std::uint64_t cores =
      by_launcher ? environment_count("SLURM_CPUS_PER_TASK") : cores_allowed();
  return static_cast<unsigned>(std::clamp<std::uint64_t>(cores, 1, max_threads));
}

std::string cores_in_words(std::uint64_t ranks, std::uint64_t threads) {
  if (threads == 1) return counted(ranks, "rank");
  return (ranks > 1 ? counted(ranks, "rank") + " of " : "") + counted(threads, "thread");
}

Context context_for(const RunOptions& options, const Communicator& world, const Notes& notes) {
  Context context{.world = world,
                  .threads = options.threads,
                  .memory = budget_for(options, world),
                  .lanes = options.lanes,
                  .notes = notes};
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
