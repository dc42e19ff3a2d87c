#include "walks/unbiased.hpp"

namespace betwixt {
namespace {

class ArcCounts {
 public:
  ArcCounts(std::uint64_t* counts, bool halves) : counts_(counts), odd_shift_(halves ? 32 : 0) {}

  static constexpr bool hears_steps = true;

  void expect(Arc arc) const { prefetch(counts_ + arc); }
  void step(const WalkStep& step) const {
    counts_[step.arc] += std::uint64_t{1} << (step.walk % 2 * odd_shift_);
  }
  void end(std::span<const Node> /*path*/, std::uint32_t /*wanted*/) const {}

 private:
  std::uint64_t* counts_;
  std::uint64_t odd_shift_;
};

class Unbiased final : public EdgeProcess {
 public:
  Unbiased(const Means& means, WalkRules rules, std::uint64_t walks)
      : means_(means), walks_(walks), at_once_(walks_at_once(means.held, rules.kappa)) {
    for (const WorkerState& worker_state : means.round_context.worker_states) {
      counts_.emplace_back(worker_state.sums->counts[0].values);
      walkers_.push_back(
          unbiased_walks(means.held, worker_state.team, rules, counts_.back().data(), false));
    }
  }

  std::uint64_t advance(std::uint64_t start, std::uint64_t done) override {
    RoundShares& shares = means_.round_context.shares;
    const std::uint64_t count = std::min(walks_ - done, shares.total_for(at_once_ * workers()));
    const IndexRange share = shares.begin({start + done, start + done + count});
    means_.round_context.pool.run(workers(), [&](unsigned worker) {
      const IndexRange own = share.part(worker, workers());
      walkers_[worker]({&own, 1});
    });
    shares.finish();
    return done + count;
  }

  Buffer<double> take_uses() override {
    Buffer<double> uses(counts_[0].size());
    means_.round_context.pool.run(workers(), [&](unsigned worker) {
      const auto [first, end] = IndexRange{0, uses.size()}.part(worker, workers());
      for (const std::span<std::uint64_t> counts : counts_) {
        for (Arc a = first; a < end; ++a)
          uses[a] += static_cast<double>(std::exchange(counts[a], 0));
      }
    });
    // They are whole numbers below 2^53, so the order of the additions plays no part.
    means_.held.peers.add_up<double>(uses);
    return edge_totals(means_.held, uses);
  }

 private:
  [[nodiscard]] unsigned workers() const { return static_cast<unsigned>(walkers_.size()); }

  Means means_;
  std::uint64_t walks_;
  std::uint64_t at_once_;
  /// By worker.
  std::vector<std::span<std::uint64_t>> counts_;
  std::vector<Walks> walkers_;
};

}  // namespace

Walks unbiased_walks(const HeldGraph& held, const Communicator& team, WalkRules rules,
                     std::uint64_t* counts, bool halves) {
  struct State {
    State(const HeldGraph& held, const Communicator& team, WalkRules rules, ArcCounts counts)
        : chooser(held.graph),
          recorder(counts),
          walker(held, team, rules, Lists(held.graph), chooser, recorder) {}
    Evenly chooser;
    ArcCounts recorder;
    Walker<Avoid::edges, Evenly, ArcCounts> walker;
  };
  return [state = std::make_shared<State>(held, team, rules, ArcCounts(counts, halves))](
             std::span<const IndexRange> walks) { state->walker.run(walks); };
}

std::unique_ptr<EdgeProcess> unbiased_process(const EdgeProcess::Means& means, WalkRules rules,
                                              std::uint64_t walks) {
  return std::make_unique<Unbiased>(means, rules, walks);
}

}  // namespace betwixt
