#include "measures/removal/rescorer.hpp"

#include "measures/run_loop.hpp"
#include "support/interruption.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// Work in sources × (nodes + edges). A smaller job ends before another thread could start.
constexpr double worth_a_worker = 2e6;

/// The budget for the inner runs. It reads the memory in use only once, because asking the system
/// each time would take longer than a small computation.
MemoryBudget budget_within(const MemoryBudget& whole, std::span<const WorkerState> worker_states) {
  std::uint64_t spare = 0;
  for (const WorkerState& worker_state : worker_states) spare += worker_state.memory;
  const std::uint64_t limit = std::min(whole.limit, whole.use().now + whole.reserve + spare);
  return {.limit = limit,
          .given = whole.given,
          .reserve = left_of(limit, spare),
          .advice = whole.advice};
}

/// Keeps only this rank's share of the pieces.
void keep_own_pieces(PendingWork& pending_work, const GrainSize& grain, std::size_t ranks,
                     RoundShares& shares) {
  const Pieces pieces(pending_work, grain, ranks);
  const IndexRange own = shares.begin({0, pieces.count()});
  pending_work.leave(pieces.positions_of({&own, 1}));
}

}  // namespace

Rescorer::Rescorer(const Context& context, const RoundContext& round_context)
    : world_(context.world),
      shares_(round_context.shares),
      is_cancelled_(round_context.is_cancelled),
      threads_(static_cast<unsigned>(round_context.worker_states.size())),
      alone_{.memory = budget_within(context.memory, round_context.worker_states),
             .simd = context.simd,
             .lanes = context.lanes,
             .forced_method = context.forced_method} {}

std::optional<Scores> Rescorer::run(const Graph& graph, const Definition& definition,
                                    Parameters parameters, std::uint64_t sources) {
  const double useful_workers = static_cast<double>(sources) *
                                static_cast<double>(graph.nodes() + graph.edges()) / worth_a_worker;
  const bool shared = useful_workers >= 2 * threads_;
  const Communicator ranks = shared ? world_ : Communicator();
  alone_.threads = static_cast<unsigned>(
      std::clamp<double>(useful_workers / static_cast<double>(ranks.size()), 1, threads_));

  HeldGraph held = HeldGraph::whole(alone_.world, graph);
  std::optional<Computation> computation;
  std::string scheme;
  bool finished = true;
  double fraction = 0;
  world_.together([&] {
    if (!shared && !world_.root()) return;
    std::optional<Runner> prepared;
    try {
      const Interruptible scope(is_cancelled_);
      computation.emplace(definition, std::move(parameters), held, alone_);
      prepared.emplace(computation->follow(make_plan(held, computation->work(), alone_)), held,
                       alone_);
    } catch (const Interrupted&) {
      finished = false;
      return;
    }
    scheme = computation->plan().scheme;
    Runner& runner = *prepared;
    if (ranks.size() > 1)
      keep_own_pieces(runner.pending_work(), computation->measure().grain, ranks.size(), shares_);
    const auto pieces = static_cast<double>(runner.pieces().count());
    const double others = runner.pending_work().amount_done();
    const double own = static_cast<double>(runner.pending_work().total()) - others;
    runner.run([&](const RunProgress& so_far) {
      // Count at least one piece, even if none has finished: a piece takes at least this long.
      fraction = std::max((so_far.done - others) / own, 1 / pieces);
      return is_cancelled_() ? StopRequest::cancel : StopRequest::none;
    });
    finished = runner.pending_work().empty();
    if (finished) shares_.finish();
  });
  cancelled_fraction_ = finished ? 0 : fraction;
  if (world_.any(!finished)) return std::nullopt;

  if (ranks.size() > 1) {
    std::string of_root = scheme;
    ranks.broadcast(of_root);
    if (ranks.any(scheme != of_root))
      fail("the ranks have prepared the graph in different ways; do they run the same build?");
    computation.value().measure().sums.reduce(ranks, ranks);
  }
  Scores scores;
  world_.on_root([&] { scores = computation.value().measure().scores(1); });
  return scores;
}

}  // namespace betwixt
