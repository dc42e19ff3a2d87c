#include "measures/attack.hpp"

#include <cmath>
#include <numeric>

#include "graph/clusters.hpp"
#include "measures/estimate.hpp"
#include "measures/removal/loop.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class Attack final : public RemovalLoop {
 public:
  Attack(const AttackOptions& options, const Setup& setup)
      : RemovalLoop(
            {Removing::nodes, options.batch, options.pivots.value_or(UINT64_MAX), options.seed},
            setup),
        options_(options) {
    explain_prediction(worded(
        "limit the `removals`, estimate the scores from `pivots`, or remove a `batch` at a time"));
  }

 private:
  [[nodiscard]] bool is_shattered(double largest) const { return 100 * largest < table_.nodes; }

  [[nodiscard]] bool has_gone_far_enough(const ResidualGraph& remains) const override {
    return is_shattered(remains.largest());
  }

  [[nodiscard]] bool has_nothing_to_remove(const ResidualGraph& remains,
                                           const TournamentTree& board) const override {
    return std::ranges::none_of(remains.largest_components(), [&](const Region* component) {
      return std::ranges::any_of(component->nodes, [&](Item v) { return board.score(v) > 0; });
    });
  }

  std::size_t conclude(std::span<const Item> order, bool complete, Scores& found) const override {
    const Graph graph = table_.skeleton();
    std::vector<Node> all(table_.nodes);
    std::iota(all.begin(), all.end(), Node{0});
    std::vector<Node> in_turn(order.begin(), order.end());
    const Buffer<Node> places = places_in(in_turn, table_.nodes);
    std::ranges::copy_if(all, std::back_inserter(in_turn),
                         [&](Node v) { return places[v] == no_node; });
    Buffer<double> largest = largest_after_removals(graph, in_turn);
    std::size_t removals = 0;
    while (removals < order.size() && !is_shattered(largest[removals])) ++removals;
    largest.resize(removals + 1);
    // Average more random orders on a small graph, where a single order is noisy.
    const std::uint64_t orders =
        std::clamp<std::uint64_t>(1'000'000 / (1 + graph.nodes() + graph.edges()), 1, 100);
    Buffer<double> at_random = largest_after_random_removals(graph, all, options_.seed, orders);
    at_random.resize(removals + 1);

    found.findings.set("largest_component", static_cast<Node>(largest[removals]));
    found.findings.set("random_orders", orders);
    found.findings.set("verdict", in_words(largest, at_random[removals], complete));
    if (complete && removals < options_.removals.value_or(0)) {
      found.warnings.push_back(worded("it made {} of the {} `removals`, since {}",
                                      with_commas(removals), with_commas(*options_.removals),
                                      why_it_ended(largest[removals])));
    }
    found.curve_group = "attack";
    found.curves.push_back({"largest_component", std::move(largest), true});
    found.curves.push_back({"largest_after_random", std::move(at_random)});
    return removals;
  }

  [[nodiscard]] std::string why_it_ended(double largest) const {
    return is_shattered(largest) ? "the largest component is below 1% of the nodes"
                                 : "the largest component has no node between two others";
  }

  [[nodiscard]] std::string in_words(std::span<const double> largest, double at_random,
                                     bool complete) const {
    const std::size_t removals = largest.size() - 1;
    const auto size = [](double nodes) {
      return with_commas(static_cast<std::uint64_t>(std::llround(nodes)));
    };
    if (removals == 0 && complete)
      return "no node was removed, since " + why_it_ended(largest.back());
    return fmt::format(
        "removing {} of {} ({:.3g}%) takes the largest component from {} to {}; as many at random "
        "leave about {}{}",
        with_commas(removals), counted(table_.nodes, "node"),
        100.0 * static_cast<double>(removals) / table_.nodes, size(largest.front()),
        size(largest.back()), size(at_random),
        complete && removals != options_.removals
            ? ". It ended there, since " + why_it_ended(largest.back())
            : "");
  }

  AttackOptions options_;
};

}  // namespace

AttackOptions resolve(AttackOptions options, const GraphFacts& facts, const Notes& notes) {
  if (!options.pivots) return options;
  resolve(EstimateOptions{.pivots = options.pivots}, facts, notes);
  if (*options.pivots >= facts.nodes)
    notes.note("there are no more nodes than `pivots`, so the scores are exact");
  return options;
}

Work work_of(const AttackOptions& options, const HeldGraph& held, const Context& /*context*/) {
  return removal_work(std::min<std::uint64_t>(options.removals.value_or(UINT64_MAX), held.nodes()));
}

std::unique_ptr<Measure> make_measure(const AttackOptions& options, const Setup& setup) {
  return std::make_unique<Attack>(options, setup);
}

}  // namespace betwixt
