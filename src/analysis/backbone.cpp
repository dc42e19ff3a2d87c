#include "analysis/backbone.hpp"

#include "graph/clusters.hpp"
#include "graph/facts.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

Attributes summarize(const Backbone& backbone, const Graph& graph) {
  const std::size_t component = backbone.mean_cluster.size() - 1;
  Attributes summary;
  summary.set("component_nodes", component);
  summary.set("percolation_nodes", backbone.peak);
  summary.set("percolation_fraction", backbone.peak / static_cast<double>(component));
  summary.set("backbone_nodes", backbone.nodes.size());
  summary.set("backbone_edges", induced(graph, backbone.nodes).edges());
  summary.set("backbone_fraction",
              static_cast<double>(backbone.nodes.size()) / static_cast<double>(component));
  summary.set("percolates", is_clear_peak(backbone.mean_cluster[backbone.peak]));
  return summary;
}

/// The columns of the `whole` graph on the backbone's own nodes and edges, with the `measure` that
/// chose them first; and its curves.
Scores scores_within(const Backbone& backbone, const Graph& graph, const Scores& whole,
                     std::string_view measure) {
  const Buffer<Node> places = places_in(backbone.nodes, graph.nodes());
  std::vector<std::uint64_t> edges;
  std::uint64_t edge = 0;
  graph.each_edge([&](Node tail, Node head, Arc) {
    if (places[tail] != no_node && places[head] != no_node) edges.push_back(edge);
    ++edge;
  });
  const auto taken = [](const std::vector<Column>& columns, const auto& rows, std::uint64_t size) {
    std::vector<Column> parts;
    for (const Column& column : columns) {
      if (column.size() != size) refuse("the scores {} do not fit the graph", excerpt(column.name));
      const Buffer<double> values = column.read();
      Column& part = parts.emplace_back(Column{column.name, {}, column.whole});
      for (const std::uint64_t row : rows) part.values.push_back(values[row]);
    }
    return parts;
  };
  Scores scores{.nodes = taken(whole.nodes, backbone.nodes, graph.nodes()),
                .edges = taken(whole.edges, edges, graph.edges()),
                .curve_group = "backbone"};
  std::stable_partition(scores.nodes.begin(), scores.nodes.end(),
                        [&](const Column& column) { return column.name == measure; });
  for (const auto& [name, curve] : backbone.curves())
    scores.curves.push_back({name, Buffer<double>(curve)});
  return scores;
}

}  // namespace

Backbone find_backbone(const Graph& graph, Series scores, std::uint64_t seed,
                       std::optional<double> share, const Notes& notes) {
  if (share && !(*share > 0 && *share <= 1))
    refuse("`share` must be above 0 and at most 1, not {}", *share);
  if (graph.nodes() == 0) refuse("a graph without nodes has no backbone");
  if (scores.size() != graph.nodes())
    refuse("there are {} scores for {} nodes", scores.size(), graph.nodes());
  const Graph links = skeleton(graph);
  std::vector<Node> component = largest_component(links);
  std::vector<double> own_scores;
  own_scores.reserve(component.size());
  for (const Node v : component) own_scores.push_back(scores[v]);
  std::vector<Node> order;
  for (const std::size_t i : ranking(own_scores)) order.push_back(component[i]);

  Backbone backbone;
  Clusters growing(links);
  for (std::size_t k = 0; k <= order.size(); ++k) {
    if (k > 0) growing.add(order[k - 1]);
    backbone.mean_cluster.push_back(growing.mean_of_others());
    backbone.largest_cluster.push_back(growing.largest());
  }
  backbone.peak = static_cast<Node>(
      std::max_element(backbone.mean_cluster.begin() + 1, backbone.mean_cluster.end()) -
      backbone.mean_cluster.begin());
  if (share) {
    const double wanted = *share * static_cast<double>(order.size()) * (1 + 1e-12);
    backbone.nodes = order;
    backbone.nodes.resize(std::max<std::size_t>(1, static_cast<std::size_t>(wanted)));
    std::ranges::sort(backbone.nodes);
  } else {
    Clusters after_peak(links);
    for (std::size_t k = 0; k <= backbone.peak && k < order.size(); ++k) after_peak.add(order[k]);
    backbone.nodes = after_peak.largest_members();
  }

  backbone.after_attack = largest_after_removals(links, order);
  backbone.after_chance = largest_after_random_removals(links, component, seed);
  backbone.summary = summarize(backbone, graph);
  if (share) backbone.summary.set("share", *share);
  if (!share && !backbone.summary.flag("percolates")) notes.warn("{}", why_no_percolation());
  return backbone;
}

std::string backbone_measure(const Result& whole, const std::string& wanted) {
  if (whole.only_edges())
    refuse("{} scores only edges, and a backbone is made from scores of nodes", whole.name());
  std::string measure = whole.measure(wanted, false);
  if (measure == community)
    refuse("{} has communities, and a backbone is made from scores of nodes", whole.name());
  return measure;
}

std::pair<Result, Backbone> backbone_of(const Result& whole, const std::string& measure,
                                        const Network& network, std::uint64_t seed,
                                        std::optional<double> share, const Notes& notes) {
  const Buffer<double> scores = ranking_scores(whole, measure, false);
  if (scores.size() != network.graph.nodes() ||
      std::ranges::any_of(scores, [](double score) { return std::isnan(score); }))
    whole.damaged(measure);
  Result result{.record = whole.record, .origin = whole.record.graph};
  Backbone backbone = find_backbone(network.graph, scores, seed, share,
                                    keeping_warnings(notes, result.record.warnings));
  const auto part = std::make_shared<const Network>(network.subset(backbone.nodes));
  result.record.command = "backbone";
  result.record.graph = describe(*part, no_source);
  result.rows = Rows::of(part);
  result.scores = scores_within(backbone, network.graph, whole.scores, measure);
  Attributes& summary = result.scores.findings;
  summary.set("result", source_name(whole.path));
  summary.set("measure", measure);
  for (const auto& [name, value] : backbone.summary) summary.set(name, value);
  return {std::move(result), std::move(backbone)};
}

std::string why_no_percolation() {
  return worded(
      "the top nodes are joined from the start, as hubs often are, so there is no clear point of "
      "percolation; `share` takes a given share of the top nodes instead");
}

std::string backbone_in_words(const Attributes& summary, const std::string& measure) {
  const std::string component = counted(summary.count("component_nodes"), "node");
  const std::string size = fmt::format(
      "{} ({:.3g}%) and {}", counted(summary.count("backbone_nodes"), "node"),
      100 * summary.real("backbone_fraction"), counted(summary.count("backbone_edges"), "edge"));
  if (summary.has("share")) {
    return fmt::format(
        "The backbone is the top {:g}% by {} of the largest component's {}.\nIt has {}.",
        100 * summary.real("share"), measure, component, size);
  }
  if (!summary.flag("percolates")) {
    return fmt::format(
        "By {}, the largest component's {} have no clear point of percolation.\nThe first cluster "
        "of top nodes, which stands in for the backbone, has {}.",
        measure, component, size);
  }
  return fmt::format("The top {:.3g}% by {} ({} of {}) percolate.\nThe backbone has {}.",
                     100 * summary.real("percolation_fraction"), measure,
                     with_commas(summary.count("percolation_nodes")), component, size);
}

std::vector<std::pair<std::string, Series>> Backbone::curves() const {
  return {{"mean_cluster", mean_cluster},
          {"largest_cluster", largest_cluster},
          {"largest_after_attack", after_attack},
          {"largest_after_random", after_chance}};
}

std::vector<Attributes> Backbone::curves_at(std::span<const double> fractions) const {
  const auto size = static_cast<double>(mean_cluster.size() - 1);
  std::vector<Attributes> rows;
  for (const double fraction : fractions) {
    const auto k = static_cast<std::size_t>(std::round(fraction * size));
    Attributes& row = rows.emplace_back();
    row.set("fraction", fraction);
    row.set("largest_cluster", largest_cluster[k] / size);
    row.set("largest_after_attack", after_attack[k] / size);
    row.set("largest_after_random", after_chance[k] / size);
  }
  return rows;
}

}  // namespace betwixt
