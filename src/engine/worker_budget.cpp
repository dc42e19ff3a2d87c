#include "engine/worker_budget.hpp"

#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// For a thread's stack and a few small buffers.
constexpr std::uint64_t bytes_of_a_thread = mebibyte;

/// Whether more workers fit in `spare` bytes if they share `shareable` bytes of their sums.
bool sharing_makes_room(const MemoryNeeds& needs, std::uint64_t shareable, std::uint64_t spare,
                        bool keeps_finished_work, unsigned threads) {
  const auto workers = [&](std::uint64_t common, std::uint64_t each) {
    return std::min<std::uint64_t>(left_of(spare, common) / (each + bytes_of_a_thread), threads);
  };
  return shareable > 0 && workers(shareable, needs.ample - shareable) >
                              workers(keeps_finished_work ? needs.sums : 0, needs.ample);
}

}  // namespace

WorkerBudget::WorkerBudget(const Measure& measure, MemoryNeeds of_measure,
                           const PendingWork& pending_work, const HeldGraph& held,
                           const Context& context, AbortPolicy abort_policy, ThreadPool& pool)
    : needs(std::move(of_measure)) {
  const Communicator& world = context.world;
  const bool in_rounds = !measure.why_rounds.empty();
  const bool keeps_finished_work = abort_policy == AbortPolicy::keep_finished_work && !in_rounds;
  needs.sums = std::max(needs.sums, measure.sums.bytes());
  needs.ample = std::max(needs.ample, needs.least);
  const std::uint64_t for_one = (held.peers.root() ? needs.scores : 0) + needs.once + needs.least;
  context.require(for_one, needs.purpose);
  std::uint64_t spare = context.spare(for_one).each + needs.least;

  std::uint64_t shared = 0;
  if (needs.can_share && !in_rounds) {
    const std::uint64_t shareable = measure.sums.shareable_bytes();
    if (world.any(
            sharing_makes_room(needs, shareable, spare, keeps_finished_work, context.threads)))
      shared = shareable;
  }
  shares_sums = shared > 0;
  spare -= shared;
  needs.once += shared;
  for (std::uint64_t* const each : {&needs.least, &needs.ample, &needs.sums}) *each -= shared;
  if (world.any(shares_sums)) {
    // A cancelled piece could not be subtracted from shared sums.
    interruptible = !keeps_finished_work;
  } else if (keeps_finished_work) {
    const std::uint64_t for_copy = needs.sums + needs.growth;
    interruptible = commits_sums =
        !measure.grain.brief && !world.any(spare < needs.least + needs.growth + for_copy);
    if (commits_sums) spare -= for_copy;
  }

  const auto at_most_threads = [&](std::uint64_t count) {
    return static_cast<unsigned>(std::clamp<std::uint64_t>(count, 1, context.threads));
  };
  const unsigned wanted =
      measure.nests_runs
          ? context.threads
          : at_most_threads(Pieces(pending_work, measure.grain, context.threads).count());
  threads = at_most_threads(spare / (needs.ample + bytes_of_a_thread));
  const unsigned busy = std::min(threads, wanted);
  const unsigned started = busy > 1 ? pool.start_threads(busy) : busy;
  if (started < busy) threads = std::max(started, 1U);
  if (in_rounds || held.team.size() > 1) threads = static_cast<unsigned>(world.min(threads));
  if (threads < wanted) {
    context.notes.note("the {} has room for {} of {}", started < busy ? "system" : "memory",
                       threads, counted(context.threads, "thread"));
  }
  workers = std::min(threads, wanted);
  bytes_for_each = spare / workers + shared;
}

}  // namespace betwixt
