// Borassi and Natale, "KADABRA is an adaptive algorithm for betweenness via random approximation"
// (2019). δ is split evenly over the nodes, so a node's bounds depend only on its own count.
#include <cmath>

#include "graph/build.hpp"
#include "graph/depth.hpp"
#include "measures/betweenness.hpp"
#include "measures/sample.hpp"
#include "paths/search/path_sampler.hpp"
#include "support/extended.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The sums: the samples through each node, and the number of samples.
enum Kind : std::size_t { hits, samples };

class Kadabra final : public Measure {
 public:
  Kadabra(const Setting& setting, const KadabraOptions& options, const Graph& backward,
          Node most_hops)
      : setting_(setting),
        options_(options),
        omega_(0.5 / (options.epsilon * options.epsilon) *
               (std::floor(std::log2(std::max(most_hops - 1.0, 1.0))) + 1 +
                std::log(2 / options.delta))),
        lambda_(std::log(4.0 * setting.nodes() / options.delta)),
        quick_(setting.graph, backward),
        wide_(setting.graph, backward) {
    const std::uint64_t most =
        setting.nodes() < 3 ? 0 : static_cast<std::uint64_t>(std::ceil(omega_));
    plan = {most, "numbered samples of paths", most, "sample",
            "when it may stop depends on all the samples so far"};
    sums.counts.emplace_back(Shape{setting.nodes(), Spread::common});
    sums.counts.emplace_back(Shape{1, Spread::common});
  }

  std::uint64_t run(std::uint64_t unit) override {
    const World& world = setting_.world;
    const std::uint64_t count =
        std::min(plan.units - unit, std::clamp<std::uint64_t>(plan.units / 256, 512, 1U << 16U));
    std::vector<Node> inner;
    for (std::uint64_t i = world.rank(); i < count; i += world.size()) {
      RandomStream random(options_.seed, Purpose::path_samples, unit + i);
      const Node source = random.below(setting_.nodes());
      Node target = random.below(setting_.nodes() - 1);
      if (target >= source) ++target;
      if (!quick_.draw(source, target, random, inner)) wide_.draw(source, target, random, inner);
    }
    Buffer<Node> all;
    world.gather_all<Node>(inner, all);
    for (const Node v : all) ++sums.counts[hits].values[v];
    sums.counts[samples].values[0] = unit + count;
    return may_stop() ? plan.units : unit + count;
  }

  [[nodiscard]] Scores scores(double /*share*/) const override {
    const double n = setting_.nodes();
    const double scale = n * (n - 1) * pair_scale(setting_, options_.normalize, false);
    const std::uint64_t taken = sums.counts[samples].values[0];
    const double limit = taken == plan.units ? options_.epsilon : 1;
    Scores found;
    for (const char* const name : {"betweenness", "betweenness_lower", "betweenness_upper"}) {
      found.nodes.push_back({name, Buffer<double>(setting_.nodes())});
    }
    for (Node v = 0; v < setting_.nodes() && taken > 0; ++v) {
      const Interval around = interval(sums.counts[hits].values[v]);
      found.nodes[0].values[v] = scale * around.share;
      found.nodes[1].values[v] =
          scale * std::max(0.0, around.share - std::min(around.below, limit));
      found.nodes[2].values[v] =
          scale * std::min(1.0, around.share + std::min(around.above, limit));
    }
    found.findings.set("samples", taken);
    found.findings.set("omega", omega_);
    found.remarks.push_back(
        fmt::format("{} of at most {}: with probability {} every node lies in its interval",
                    counted(taken, "sample"), with_commas(plan.units), 1 - options_.delta));
    return found;
  }

 private:
  struct Interval {
    double share;
    double below;  ///< the paper's f
    double above;  ///< the paper's g, which is never the smaller
  };

  [[nodiscard]] Interval interval(std::uint64_t count) const {
    const auto tau = static_cast<double>(sums.counts[samples].values[0]);
    const double share = static_cast<double>(count) / tau;
    const auto bound = [&](double base) {
      return lambda_ / tau * (base + std::sqrt(base * base + 2 * share * omega_ / lambda_));
    };
    return {share, bound(1.0 / 3 - omega_ / tau), bound(1.0 / 3 + omega_ / tau)};
  }

  [[nodiscard]] bool may_stop() const {
    const Buffer<std::uint64_t>& counts = sums.counts[hits].values;
    std::vector<std::uint64_t> top(std::min<std::uint64_t>(options_.top + 1, counts.size()));
    std::partial_sort_copy(counts.begin(), counts.end(), top.begin(), top.end(), std::greater());
    const auto apart = [&](std::size_t i) {
      if (i + 1 == top.size()) return true;
      const Interval higher = interval(top[i]);
      const Interval lower = interval(top[i + 1]);
      return higher.share - higher.below > lower.share + lower.above;
    };
    for (std::size_t i = 0; i < top.size(); ++i) {
      if (interval(top[i]).above < options_.epsilon) continue;
      if (options_.top == 0 || !apart(i) || (i > 0 && !apart(i - 1))) return false;
    }
    return true;
  }

  const Setting& setting_;
  KadabraOptions options_;
  double omega_;
  double lambda_;
  PathSampler<double> quick_;
  PathSampler<Extended> wide_;
};

}  // namespace

std::unique_ptr<Measure> kadabra(Setting& setting, const KadabraOptions& options) {
  setting.require(
      std::uint64_t{setting.nodes()} * 64 + (setting.graph.directed ? 4 * setting.edges() : 0),
      "the search and its scores");
  Graph backward;
  Node most_hops = 0;
  setting.world.on_root([&] {
    if (setting.graph.directed) backward = reversed(setting.graph);
    most_hops = depth_bounds(setting.graph).at_most;
  });
  setting.world.broadcast(most_hops);
  setting.world.replicate(setting.graph);
  setting.world.replicate(backward);
  return std::make_unique<Kadabra>(setting, options,
                                   setting.graph.directed ? backward : setting.graph, most_hops);
}

}  // namespace betwixt
