#include "measures/kadabra.hpp"

#include <atomic>
#include <cmath>
#include <deque>

#include "engine/zone_split.hpp"
#include "graph/build.hpp"
#include "graph/depth.hpp"
#include "measures/path_measure.hpp"
#include "paths/path_sampler.hpp"
#include "support/extended.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

double omega_for(const KadabraOptions& options, Node most_hops) {
  return 0.5 / (options.epsilon * options.epsilon) *
         (std::floor(std::log2(std::max(most_hops - 1.0, 1.0))) + 1 + std::log(2 / options.delta));
}

struct alignas(64) Sampler {
  Sampler(Node count, const ZoneSplit& split, const Graph& forward, const Graph& backward)
      : nodes(count), zones(split), quick(forward, backward), wide(forward, backward) {}

  /// Appends the inner nodes of sample number `index`.
  void draw(std::uint64_t seed, std::uint64_t index, std::vector<Node>& inner) {
    RandomStream random(seed, Purpose::path_samples, index);
    const Node source = random.below(nodes);
    Node target = random.below(nodes - 1);
    if (target >= source) ++target;
    const std::size_t first = inner.size();
    const Node from = zones.start(source);
    const Node to = zones.end(target);
    if (!quick.draw(from, to, random, inner)) wide.draw(from, to, random, inner);
    for (Node& v : std::span(inner).subspan(first)) v = zones.origin(v);
  }

  Node nodes;
  const ZoneSplit& zones;
  PathSampler<double> quick;
  PathSampler<Extended> wide;
  std::vector<std::vector<Node>> passed;  ///< by check of the round: its samples' inner nodes
};

class Kadabra final : public Measure {
 public:
  Kadabra(const KadabraOptions& options, const Setup& setup)
      : held_(setup.held),
        context_(setup.context),
        zones_(held_, context_),
        world_(context_.world),
        options_(options),
        omega_(omega_for(options, setup.plan.most_hops)),
        lambda_(std::log(4.0 * held_.nodes() / options.delta)) {
    item = "sample";
    why_rounds = "when it may stop depends on all the samples so far";
    sums.counts.emplace_back(Shape{held_.nodes(), Copies::same});
    sums.counts.emplace_back(Shape{1, Copies::same});
  }

  MemoryNeeds build_tables() override {
    strategy = "search from both ends";
    const std::uint64_t nodes = held_.nodes();
    MemoryNeeds memory{"the search and its scores", 24 * nodes, 8 * nodes, 32 * nodes};
    forward_ = zones_.held().graph;
    if (forward_.directed) {
      context_.require(world_.root() ? 8 * nodes + 4 * held_.edges() : 0, memory.purpose);
      world_.on_root([&] { backward_ = reversed(forward_); });
      context_.replicate(backward_);
    }
    // The root gives up its own copy of the user's graph for the one that its host shares.
    context_.replicate(zones_.has_zones() ? forward_ : held_.graph);
    if (!zones_.has_zones()) forward_ = held_.graph;
    return memory;
  }

  [[nodiscard]] Round rounds(const RoundContext& round_context) const override {
    const auto samplers = std::make_shared<std::deque<Sampler>>();
    while (samplers->size() < round_context.worker_states.size())
      samplers->emplace_back(held_.nodes(), zones_, forward_,
                             forward_.directed ? backward_ : forward_);
    return [this, samplers, round_context](std::uint64_t unit) {
      return run_round(unit, *samplers, round_context);
    };
  }

  [[nodiscard]] Scores scores(double /*fraction*/) const override {
    const double n = held_.nodes();
    const double scale = n * (n - 1) * pair_scale(held_, options_.normalize, false);
    const std::uint64_t taken = sums.counts[samples].values[0];
    const double limit = taken == units.items ? options_.epsilon : 1;
    Scores found;
    for (const char* const name : {"betweenness", "betweenness_lower", "betweenness_upper"}) {
      found.nodes.push_back({name, Buffer<double>(held_.nodes())});
    }
    for (Node v = 0; v < held_.nodes() && taken > 0; ++v) {
      const Interval around = interval(sums.counts[hits].values[v]);
      found.nodes[0].values[v] = scale * around.fraction;
      found.nodes[1].values[v] =
          scale * std::max(0.0, around.fraction - std::min(around.below, limit));
      found.nodes[2].values[v] =
          scale * std::min(1.0, around.fraction + std::min(around.above, limit));
    }
    found.findings.set("samples", taken);
    found.findings.set("omega", omega_);
    found.remarks.push_back(
        fmt::format("{} of at most {}: with probability {} every node lies in its interval",
                    counted(taken, "sample"), with_commas(units.items), 1 - options_.delta));
    return found;
  }

 private:
  /// The sums: the samples through each node, and the number of samples.
  enum Kind : std::size_t { hits, samples };

  struct Interval {
    double fraction;
    double below;  ///< the paper's f
    double above;  ///< the paper's g, which is never the smaller
  };

  /// The stopping point must not depend on the ranks or threads, so the checks are a fixed number
  /// of samples apart. A round draws the samples for enough checks to keep all workers busy, but at
  /// most 65,536, so that any rank can hold their paths.
  std::uint64_t run_round(std::uint64_t first, std::deque<Sampler>& samplers,
                          const RoundContext& round_context) const {
    constexpr std::uint64_t for_a_worker = 128;
    constexpr std::uint64_t most = 1U << 16U;
    const std::uint64_t step = std::clamp<std::uint64_t>(units.items / 256, 512, most);
    const std::uint64_t checks = std::clamp<std::uint64_t>(
        for_a_worker * world_.size() * samplers.size() / step, 1, most / step);
    IndexRange round{first, std::min(units.items, first + checks * step)};
    const IndexRange share = round_context.shares.begin(round);
    std::atomic<std::uint64_t> next = share.first;
    const auto draw = [&](unsigned worker) {
      Sampler& sampler = samplers[worker];
      sampler.passed.assign(checks, {});
      for (std::uint64_t index = 0; (index = next++) < share.end;)
        sampler.draw(options_.seed, index, sampler.passed[(index - first) / step]);
    };
    if (!round_context.attempt(static_cast<unsigned>(samplers.size()), draw)) return first;

    Sums& state = *round_context.worker_states[0].sums;
    const Buffer<Node> all = gather_passed(samplers);
    std::vector<std::vector<std::span<const Node>>> by_check(checks);
    for (std::size_t at = 0, list = 0; at < all.size(); at += 1 + all[at])
      by_check[list++ % checks].emplace_back(all.data() + at + 1, all[at]);
    for (std::size_t check = 0; !round.empty(); ++check) {
      for (const std::span<const Node> passed : by_check[check]) {
        for (const Node v : passed) ++state.counts[hits].values[v];
      }
      state.counts[samples].values[0] = round.take(step).end;
      if (may_stop()) return units.items;
    }
    return round.end;
  }

  /// Gathers each `passed` list of every rank's samplers, as its length followed by its nodes.
  [[nodiscard]] Buffer<Node> gather_passed(const std::deque<Sampler>& samplers) const {
    Buffer<Node> own;
    for (const Sampler& sampler : samplers) {
      for (const std::vector<Node>& passed : sampler.passed) {
        own.push_back(static_cast<Node>(passed.size()));
        own.append(passed);
      }
    }
    Buffer<Node> all;
    world_.gather_all<Node>(own, all);
    return all;
  }

  [[nodiscard]] Interval interval(std::uint64_t count) const {
    const auto tau = static_cast<double>(sums.counts[samples].values[0]);
    const double fraction = static_cast<double>(count) / tau;
    const auto bound = [&](double base) {
      return lambda_ / tau * (base + std::sqrt(base * base + 2 * fraction * omega_ / lambda_));
    };
    return {fraction, bound(1.0 / 3 - omega_ / tau), bound(1.0 / 3 + omega_ / tau)};
  }

  [[nodiscard]] bool may_stop() const {
    const Buffer<std::uint64_t>& counts = sums.counts[hits].values;
    std::vector<std::uint64_t> top(std::min<std::uint64_t>(options_.top + 1, counts.size()));
    std::partial_sort_copy(counts.begin(), counts.end(), top.begin(), top.end(), std::greater());
    const auto apart = [&](std::size_t i) {
      if (i + 1 == top.size()) return true;
      const Interval higher = interval(top[i]);
      const Interval lower = interval(top[i + 1]);
      return higher.fraction - higher.below > lower.fraction + lower.above;
    };
    for (std::size_t i = 0; i < top.size(); ++i) {
      if (interval(top[i]).above < options_.epsilon) continue;
      if (options_.top == 0 || !apart(i) || (i > 0 && !apart(i - 1))) return false;
    }
    return true;
  }

  HeldGraph& held_;
  const Context& context_;
  ZoneSplit zones_;
  const Communicator& world_;
  KadabraOptions options_;
  double omega_;
  double lambda_;
  Graph forward_;
  Graph backward_;  ///< only for a directed graph
};

}  // namespace

Plan kadabra_plan(const KadabraOptions& options, const HeldGraph& held, const Context& context) {
  Plan plan{.scheme = "numbered samples of paths"};
  const ZoneSplit zones(held, context);
  context.world.on_root([&] { plan.most_hops = depth_bounds(zones.held().graph).at_most; });
  plan.units.items =
      held.nodes() < 3 ? 0
                       : static_cast<std::uint64_t>(std::ceil(omega_for(options, plan.most_hops)));
  return plan;
}

std::unique_ptr<Measure> kadabra(const KadabraOptions& options, const Setup& setup) {
  return std::make_unique<Kadabra>(options, setup);
}

}  // namespace betwixt
