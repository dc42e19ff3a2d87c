#include "betwixt/analysis.hpp"

#include <cmath>

#include "analysis/backbone.hpp"
#include "analysis/compare.hpp"
#include "analysis/scaling.hpp"
#include "api/boundary.hpp"
#include "io/read_graph.hpp"
#include "measures/estimate/in_full.hpp"

namespace betwixt::v2 {
namespace {

Buffer<double> finite(std::span<const double> scores) {
  if (!std::all_of(scores.begin(), scores.end(), [](double score) { return std::isfinite(score); }))
    refuse("a score is not a finite number");
  return Buffer<double>(scores);
}

Scored of_nodes(std::string name, Labels labels, std::span<const double> scores) {
  Scored scored{.name = std::move(name),
                .measure = "score",
                .labels = std::move(labels),
                .values = finite(scores)};
  for (Node v = 0; v < scores.size(); ++v) scored.items.push_back({v, v});
  return scored;
}

}  // namespace

Attributes detail::agreement(const Scored& reference, const Scored& other, const Call& call) {
  end_if_cancelled(call);
  if (reference.values.empty() || other.values.empty()) refuse("there are no scores to compare");
  const Notes notes = notes_of(call);
  return betwixt::compare(reference, other, match(reference, other, notes), notes);
}

Scored detail::scored_from(const Result& result, std::string name, const std::string& column,
                           bool edges) {
  const Network& network = result.graph().data().network;
  Scored scored = of_nodes(std::move(name), network.labels.copy(),
                           edges ? result.edges(column) : result.nodes(column));
  scored.measure =
      !column.empty() ? column : (edges ? result.edge_columns() : result.node_columns())[0];
  scored.values = as_scores(scored.measure, std::move(scored.values));
  scored.directed = network.graph.directed;
  const Attributes facts = facts_of(result.graph());
  scored.fingerprint = facts.text("fingerprint");
  scored.graph = size_in_words(facts);
  scored.core_seconds = result.data().outcome.core_seconds;
  if (edges) scored.items = edges_of(network.graph);
  return scored;
}

FullEstimate detail::estimate_for_check(const betwixt::Graph& graph, const Call& call) {
  betwixt::Context context = context_from(call, graph);
  context.notes = Notes();
  return estimate_in_full(graph, context, [&](double /*fraction*/) { return !call.cancelled(); });
}

betwixt::Scaling detail::scaling_of(const Result& shells,
                                    const std::function<std::optional<Graph>()>& graph,
                                    const Call& call) {
  const Outcome& outcome = shells.data().outcome;
  const std::vector<ShellTable>& tables = outcome.scores.node_shells;
  const auto table = [&](std::string_view name) {
    const auto found = std::ranges::find(tables, name, &ShellTable::name);
    if (found == tables.end()) refuse("scaling needs a result of shells");
    return *found;
  };
  const ShellTable sizes = table("size");
  if (const std::string why = why_no_scaling(outcome.parameters); !why.empty()) refuse("{}", why);
  const auto estimate = [&]() -> std::optional<FullEstimate> {
    const std::optional<Graph> whole =
        argument<bool>(call.options, "check").value_or(true) ? graph() : std::nullopt;
    if (!whole) return std::nullopt;
    return estimate_for_check(whole->data().network.graph, call);
  };
  return analyze_scaling({"the result", sizes, table("betweenness"), outcome.parameters.count("L"),
                          outcome.parameters.flag("endpoints"), shells.graph().directed(),
                          facts_of(shells.graph()).real("mean_reach")},
                         estimate, [&](const ShellView& /*view*/) { end_if_cancelled(call); });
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
    const bool edges = argument<bool>(call.options, "edges") == true ||
                       reference.node_columns().empty() || other.node_columns().empty();
    const Scored first =
        scored_from(reference, "the reference",
                    argument<std::string>(call.options, "column").value_or(""), edges);
    std::string column = argument<std::string>(call.options, "other_column").value_or("");
    const std::vector<std::string> known = edges ? other.edge_columns() : other.node_columns();
    if (column.empty() && std::find(known.begin(), known.end(), first.measure) != known.end())
      column = first.measure;
    return figures_of(agreement(first, scored_from(other, "the other", column, edges), call));
  });
}

Figures detail::compare_scores(std::span<const double> reference, std::span<const double> other,
                               const Call& call) {
  return guarded([&] {
    if (reference.size() != other.size())
      refuse("one list has {} scores, and the other {}", reference.size(), other.size());
    const auto count = static_cast<Node>(reference.size());
    return figures_of(agreement(of_nodes("the reference", Labels::counting(count, 0), reference),
                                of_nodes("the other", Labels::counting(count, 0), other), call));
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
