// In a round, each worker sweeps a group of pivots and keeps each pivot's credit to each node. A
// prefix sum over the ranks then tells a rank at which of its pivots a node passes the threshold. A
// round ends with three MPI reductions, each of one number per node.
#include "measures/adaptive.hpp"

#include <deque>
#include <limits>

#include "measures/path_measure.hpp"
#include "paths/brandes/sweep.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// The number of pivots after which a node passes the threshold, and its sum at that point.
struct Stop {
  double pivots = never;
  double total = 0;
};

/// One worker's pivots in a round.
struct Group {
  Group(Solver::Worker worker, Sums& own, std::size_t nodes, std::size_t size)
      : solve(std::move(worker)), sums(own), gains(nodes * size + max_lanes), totals(nodes) {}

  Solver::Worker solve;
  Sums& sums;
  IndexRange pivots;
  Buffer<double> gains;   ///< each pivot's credit to each node, one row per node
  Buffer<double> totals;  ///< the sum of each row
};

class Adaptive final : public PathMeasure {
 public:
  Adaptive(const Setup& setup, bool normalize, double threshold)
      : PathMeasure(setup),
        normalize_(normalize),
        // A sum that equals the threshold up to rounding must not count as exceeding it.
        limit_(threshold * held_.nodes() * (1 + tie_tolerance)),
        peers_(held_.peers),
        nodes_(swept_.graph().nodes()) {
    why_rounds = "where a node stops depends on all the earlier pivots";
    estimable = false;
    sums.reals.emplace_back(swept_.node_shape(Copies::same));
    sums.reals.emplace_back(swept_.node_shape(Copies::same));
  }

  /// All the tables of gains together may take a third of the spare memory. Unless the user set a
  /// memory limit, each is also kept within 256 MiB.
  MemoryNeeds build_tables() override {
    const std::uint64_t column = sizeof(double) * std::max<std::size_t>(nodes_, 1);
    const std::uint64_t for_all = context_.spare().each / 3 / column;
    std::uint64_t fitting =
        std::max(for_all / context_.threads, std::min<std::uint64_t>(for_all, line_lanes));
    if (!context_.memory.given) fitting = std::min(fitting, 256 * mebibyte / column);
    // Keep the groups small enough that every worker gets pivots.
    fitting = std::min(fitting, units.items / (peers_.size() * context_.threads));
    group_size_ = context_.world.min(
        std::bit_floor(std::clamp<std::uint64_t>(fitting, min_width, max_lanes)));
    MemoryNeeds memory = build_solver(column * (group_size_ + 1), column_bytes(2, 0));
    // The sums, and the three columns of settle().
    memory.once = sums.bytes() + 3 * column;
    return memory;
  }

  [[nodiscard]] Round rounds(const RoundContext& round_context) const override {
    const auto groups = std::make_shared<std::deque<Group>>();
    for (const WorkerState& state : round_context.worker_states)
      groups->emplace_back(solvers_[0]->worker(state), *state.sums, nodes_, group_size_);
    return [this, groups, round_context](std::uint64_t unit) {
      RoundShares& shares = round_context.shares;
      const std::uint64_t end =
          std::min(units.items, unit + shares.total_for(groups->size() * group_size_));
      const IndexRange share = shares.begin({unit, end});
      const auto sweep = [&](unsigned worker) {
        sweep_group((*groups)[worker], share.part(worker, groups->size()));
      };
      if (!round_context.attempt(static_cast<unsigned>(groups->size()), sweep)) return unit;
      settle(*groups, groups->front().sums);
      return end;
    };
  }

 private:
  /// Indices of the node sums. `used` is the number of pivots at which a node stopped, or 0 so far.
  enum Kind : std::size_t { total, used };

  void sweep_group(Group& group, IndexRange pivots) const {
    group.pivots = pivots;
    std::fill(group.gains.begin(), group.gains.end(), 0);
    std::fill(group.totals.begin(), group.totals.end(), 0);
    const auto keep_gains = [&](Sweep& sweep, std::uint64_t from) {
      const Pass pass{.nodes = group.totals.data(),
                      .by_source = group.gains.data() + (from - pivots.first),
                      .stride = group_size_};
      sweep.accumulate({&pass, 1});
    };
    group.solve(pivots, {.each_batch = keep_gains});
  }

  /// Adds the round's credit to the sums on every rank, and records which nodes have stopped.
  void settle(const std::deque<Group>& groups, Sums& state) const {
    Buffer<double> own(nodes_);
    for (const Group& group : groups) {
      for (std::size_t v = 0; v < nodes_; ++v) own[v] += group.totals[v];
    }
    Buffer<double> earlier{std::span<const double>(own)};
    peers_.add_up_earlier<double>(earlier);
    Buffer<double>& totals = state.reals[total].values;
    Buffer<double>& taken = state.reals[used].values;
    const auto stop_here = [&](std::size_t v) {
      const double before = totals[v] + earlier[v];
      return taken[v] == 0 && before + own[v] > limit_ ? find_stop(groups, v, before) : Stop();
    };
    Buffer<double> stops(nodes_);
    for (std::size_t v = 0; v < nodes_; ++v) stops[v] = stop_here(v).pivots;
    peers_.keep_least(stops);
    // For a node that stops, only the rank with the earliest stop contributes its total.
    for (std::size_t v = 0; v < nodes_; ++v) {
      if (stops[v] == never) continue;
      const Stop stop = stop_here(v);
      own[v] = stop.pivots == stops[v] ? stop.total : 0;
    }
    peers_.add_up<double>(own);
    for (std::size_t v = 0; v < nodes_; ++v) {
      if (taken[v] != 0) continue;
      totals[v] = own[v] + (stops[v] == never ? totals[v] : 0);
      taken[v] = stops[v] == never ? 0 : stops[v];
    }
  }

  [[nodiscard]] Stop find_stop(const std::deque<Group>& groups, std::size_t v, double sum) const {
    for (const Group& group : groups) {
      for (std::size_t lane = 0; lane < group.pivots.size(); ++lane) {
        sum += group.gains[v * group_size_ + lane];
        if (sum > limit_) return {static_cast<double>(group.pivots.first + lane + 1), sum};
      }
    }
    return {};
  }

  [[nodiscard]] Scores columns(double /*fraction*/) const override {
    Buffer<double> values =
        swept_.node_scores(sums.reals[total], held_.nodes() * pair_scale(held_, normalize_, false));
    Buffer<double> taken = swept_.node_scores(sums.reals[used]);
    for (std::size_t v = 0; v < values.size(); ++v) {
      if (taken[v] == 0) taken[v] = static_cast<double>(units.items);
      values[v] /= taken[v];
    }
    Scores found;
    found.pivots.assign(plan_.pivots.begin(), plan_.pivots.end());
    found.nodes.push_back({"betweenness", std::move(values)});
    found.nodes.push_back({"pivots_used", std::move(taken)});
    return found;
  }

  bool normalize_;
  double limit_;
  Communicator peers_;
  std::size_t nodes_;
  std::size_t group_size_ = 0;
};

}  // namespace

std::unique_ptr<Measure> adaptive_estimate(const Setup& setup, bool normalize, double threshold) {
  assert(setup.plan.units.size == 1);
  return std::make_unique<Adaptive>(setup, normalize, threshold);
}

}  // namespace betwixt
