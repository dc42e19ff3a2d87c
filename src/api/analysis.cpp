#include "betwixt/analysis.hpp"

#include <array>
#include <cmath>

#include "analysis/backbone.hpp"
#include "analysis/compare.hpp"
#include "analysis/scaling.hpp"
#include "api/boundary.hpp"
#include "io/read_scores.hpp"
#include "measures/estimate/in_full.hpp"

namespace betwixt::v2 {
namespace {

std::span<const double> finite(std::span<const double> scores) {
  if (!std::all_of(scores.begin(), scores.end(), [](double score) { return std::isfinite(score); }))
    refuse("a score is not a finite number");
  return scores;
}

Scored numbered(std::string name, std::span<const double> scores) {
  Scored scored{.name = std::move(name),
                .measure = "score",
                .labels = Labels::counting(static_cast<Node>(scores.size()), 0),
                .values = Buffer<double>(scores)};
  for (Node v = 0; v < scores.size(); ++v) scored.items.push_back({v, v});
  return scored;
}

}  // namespace

std::vector<Attributes> detail::agreement(std::span<const Scored> lists, bool pairwise,
                                          const Call& call) {
  end_if_cancelled(call);
  for (const Scored& list : lists) {
    if (finite(list.values).empty()) refuse("there are no scores to compare");
  }
  return compare_all(lists, pairwise, notes_of(call));
}

FullEstimate detail::estimate_for_check(const betwixt::Graph& graph, const Call& call) {
  betwixt::Context context = context_from(call, graph);
  context.notes = Notes();
  return estimate_in_full(graph, context, [&](double /*fraction*/) { return !call.cancelled(); });
}

betwixt::Scaling detail::scaling_of(const Result& shells,
                                    const std::function<std::optional<Graph>()>& graph,
                                    const Call& call) {
  const auto estimate = [&]() -> std::optional<FullEstimate> {
    const std::optional<Graph> whole =
        argument<bool>(call.options, "check").value_or(true) ? graph() : std::nullopt;
    if (!whole) return std::nullopt;
    return estimate_for_check(whole->data().network.graph, call);
  };
  return analyze_scaling(shells.data().result, estimate,
                         [&](const ShellView& /*view*/) { end_if_cancelled(call); });
}

std::vector<std::size_t> top(std::span<const double> scores, std::size_t count) {
  return detail::guarded([&] {
    std::vector<std::size_t> order = ranking(finite(scores));
    order.resize(std::min(count, order.size()));
    return order;
  });
}

Figures detail::compare_results(const Result& reference, const Result& other, const Call& call) {
  return guarded([&] {
    const auto text = [&](const char* name) {
      return argument<std::string>(call.options, name).value_or("");
    };
    ColumnChoice choice{.of_reference = text("column"),
                        .edges = argument<bool>(call.options, "edges") == true ||
                                 reference.node_columns().empty() || other.node_columns().empty()};
    if (!text("other_column").empty()) choice.of_others = text("other_column");
    std::array<Scored, 2> lists = {choice.take(reference.data().result)};
    lists[1] = choice.take(other.data().result, lists.data());
    lists[0].name = "the reference";
    lists[1].name = "the other";
    return figures_of(agreement(lists, false, call)[0]);
  });
}

Figures detail::compare_scores(std::span<const double> reference, std::span<const double> other,
                               const Call& call) {
  return guarded([&] {
    if (reference.size() != other.size())
      refuse("one list has {} scores, and the other {}", reference.size(), other.size());
    const std::array lists = {numbered("the reference", reference), numbered("the other", other)};
    return figures_of(agreement(lists, false, call)[0]);
  });
}

Scaling detail::find_scaling(const Result& shells, const Call& call) {
  return guarded([&] {
    betwixt::Scaling found = scaling_of(
        shells, [&] { return std::optional(shells.graph()); }, call);
    Scaling scaling{figures_of(found.summary), {}, std::move(found.predicted)};
    for (const Attributes& shell : found.shells) scaling.shells.push_back(figures_of(shell));
    return scaling;
  });
}

Backbone detail::find_backbone(const Graph& graph, std::span<const double> scores,
                               const Call& call) {
  return guarded([&] {
    end_if_cancelled(call);
    const betwixt::Backbone found =
        betwixt::find_backbone(graph.data().network.graph, finite(scores),
                               argument<std::uint64_t>(call.options, "seed").value_or(1),
                               argument<double>(call.options, "share"), notes_of(call));
    Backbone backbone{figures_of(found.summary), found.nodes, {}};
    for (const auto& [name, curve] : found.curves())
      backbone.curves[name].assign(curve.begin(), curve.end());
    return backbone;
  });
}

}  // namespace betwixt::v2
