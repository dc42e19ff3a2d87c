// AS-Brandes. Bader et al., "Approximating betweenness centrality" (2007).
//
// In a round, each rank sweeps the next group of pivots and keeps what each gave each node. With
// the totals of the ranks before it, it can tell at which of its pivots a node passes the
// threshold.
#include <numeric>

#include "measures/betweenness.hpp"
#include "measures/sample.hpp"
#include "paths/sweep.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// The sums over the nodes. `used` is the pivots that a node took, or 0 while it has not stopped.
enum Kind : std::size_t { total, used };

class Adaptive final : public Measure {
 public:
  Adaptive(const Setting& setting, PivotOptions options, double threshold)
      : setting_(setting),
        options_(std::move(options)),
        // A sum that equals the threshold but for rounding does not exceed it.
        limit_(threshold * setting.nodes() * (1 + tie_tolerance)),
        sharers_(setting.partitioned ? World() : setting.world),
        space_(setting, {.sources = options_.pivots, .batch = 0}),
        nodes_(space_.graph().nodes()),
        group_(affordable_group()),
        sweep_(setting, space_,
               {.other_bytes = space_.bytes_for(4, 0) + nodes_ * group_ * sizeof(double)}),
        gains_(nodes_ * group_ + max_lanes) {
    plan = space_.plan();
    plan.item = "pivot";
    plan.why_rounds = "where a node stops depends on all the earlier pivots";
    plan.estimable = false;
    sums.reals.emplace_back(space_.node_shape(Spread::common));
    sums.reals.emplace_back(space_.node_shape(Spread::common));
  }

  std::uint64_t run(std::uint64_t unit) override {
    const std::uint64_t first = std::min(plan.units, unit + sharers_.rank() * group_);
    std::fill(gains_.begin(), gains_.end(), 0);
    Buffer<double> own(nodes_);
    sharers_.together([&] {
      sweep_.run(first, std::min(plan.units, first + group_), [&](std::uint64_t from, unsigned) {
        const Pass pass{
            .nodes = own.data(), .by_source = gains_.data() + (from - first), .stride = group_};
        sweep_.accumulate({&pass, 1});
      });
    });
    Buffer<Stop> stops;
    sharers_.gather_all<Stop>(find_stops(first, own), stops);
    Buffer<double>& totals = sums.reals[total].values;
    Buffer<double>& taken = sums.reals[used].values;
    for (const Stop& stop : stops) {
      if (taken[stop.node] != 0) continue;  // an earlier rank had it
      taken[stop.node] = stop.pivots;
      totals[stop.node] = stop.total;
    }
    sharers_.add_up<double>(own);
    for (std::size_t v = 0; v < nodes_; ++v) totals[v] += taken[v] == 0 ? own[v] : 0;
    return std::min(plan.units, unit + sharers_.size() * group_);
  }

  [[nodiscard]] Scores scores(double /*share*/) const override {
    Buffer<double> values = space_.node_scores(
        sums.reals[total], setting_.nodes() * pair_scale(setting_, options_.normalize, false));
    Buffer<double> taken = space_.node_scores(sums.reals[used]);
    for (std::size_t v = 0; v < values.size(); ++v) {
      if (taken[v] == 0) taken[v] = static_cast<double>(plan.units);
      values[v] /= taken[v];
    }
    Scores found;
    found.pivots = options_.pivots;
    found.nodes.push_back({"betweenness", std::move(values)});
    found.nodes.push_back({"pivots_used", std::move(taken)});
    return found;
  }

 private:
  struct Stop {
    std::size_t node;
    double pivots;
    double total;
  };

  /// The table of gains may take a third of what is left, and is kept modest unless memory was
  /// given.
  [[nodiscard]] std::size_t affordable_group() const {
    const std::uint64_t room =
        std::min(setting_.spare(0) / 3, setting_.memory_given ? UINT64_MAX : 256 * mebibyte);
    const std::uint64_t fitting = room / (sizeof(double) * std::max<std::size_t>(nodes_, 1));
    return setting_.world.min(
        std::bit_floor(std::clamp<std::uint64_t>(fitting, min_width, max_lanes)));
  }

  [[nodiscard]] std::vector<Stop> find_stops(std::uint64_t first,
                                             std::span<const double> own) const {
    Buffer<double> earlier(own);
    sharers_.add_up_earlier(earlier);
    std::vector<Stop> stops;
    for (std::size_t v = 0; v < nodes_; ++v) {
      double sum = sums.reals[total].values[v] + earlier[v];
      if (sums.reals[used].values[v] != 0 || sum + own[v] <= limit_ || first == plan.units)
        continue;
      for (std::size_t lane = 0; lane < group_; ++lane) {
        sum += gains_[v * group_ + lane];
        if (sum <= limit_) continue;
        stops.push_back({v, static_cast<double>(first + lane + 1), sum});
        break;
      }
    }
    return stops;
  }

  const Setting& setting_;
  PivotOptions options_;
  double limit_;
  World sharers_;  ///< the ranks that take different pivots
  Space space_;
  std::size_t nodes_;
  std::size_t group_;
  Sweep sweep_;
  Buffer<double> gains_;
};

}  // namespace

std::unique_ptr<Measure> adaptive_estimate(const Setting& setting, PivotOptions options,
                                           double threshold) {
  return std::make_unique<Adaptive>(setting, std::move(options), threshold);
}

}  // namespace betwixt
