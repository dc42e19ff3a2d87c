#include "jobs/prediction.hpp"

#include "engine/forecast.hpp"
#include "jobs/run_options.hpp"

namespace betwixt {
namespace {

/// Once every worker has worked, and so touched all that it takes.
MemoryPrediction predict_memory(const Runner& runner, const HeldGraph& held, const Context& context,
                                const MemoryUse& at_start) {
  const Communicator& world = context.world;
  const MemoryNeeds& needs = runner.needs();
  const MemoryUse before = runner.use_without_workers();
  const MemoryUse after = memory_use();
  const std::uint64_t scores = held.peers.root() ? needs.scores : 0;
  const Context::Replicas& replicas = context.replicas;

  MemoryPrediction memory{.ranks_on_host = world.on_this_host().size(),
                          .host_limit = context.memory.host_limit};
  const bool several = memory.ranks_on_host > 1;
  const std::uint64_t on_host = context.on_host(scores);
  memory.host = world.max(std::max(after.peak, several ? on_host : after.now + scores));
  memory.shared = several ? replicas.shared_bytes : replicas.bytes;
  memory.root = context.memory.reserve - reserve_for_a_rank;
  if (!held.partitioned)
    memory.root +=
        left_of(std::max(before.peak, before.now + scores), replicas.bytes + at_start.now);

  // A process that is alone has not started MPI, as a rank would.
  const std::uint64_t rank =
      reserve_for_a_rank + (world.size() == 1 ? 6 * mebibyte : 0) +
      (held.partitioned ? before.own + scores : at_start.own + replicas.bytes - memory.shared);
  const std::uint64_t worked =
      left_of(after.own, before.own + runner.common_bytes()) / runner.workers();
  memory.worker = world.max(rank + runner.common_bytes() + std::max(worked, needs.least));
  memory.least_worker = world.max(rank + needs.once + needs.least);
  return memory;
}

}  // namespace

Prediction predict(Runner& runner, const HeldGraph& held, const Context& context, double seconds,
                   const MemoryUse& at_start) {
  const Communicator& world = context.world;
  const std::uint64_t units = runner.pending_work().total() - runner.pending_work().done();
  Prediction prediction{.units = units,
                        .pieces = runner.in_rounds() ? units : runner.pieces().count(),
                        .ranks = world.size(),
                        .threads = world.max(runner.threads())};
  const Forecast rest = forecast(runner, world);
  prediction.strategy = runner.measure().strategy;
  prediction.ranking = runner.measure().ranking;
  prediction.seconds = seconds + rest.seconds;
  // The same work can take twice as long while others use the machine's caches and memory.
  const double factor = 2 * (1 + 2 * rest.standard_error / prediction.seconds);
  prediction.least_seconds =
      rest.least_seconds ? seconds + *rest.least_seconds : prediction.seconds / factor;
  prediction.most_seconds = prediction.seconds * factor;
  prediction.core_seconds = prediction.seconds * world.sum<double>(runner.workers());
  prediction.memory = predict_memory(runner, held, context, at_start);
  return prediction;
}

}  // namespace betwixt
