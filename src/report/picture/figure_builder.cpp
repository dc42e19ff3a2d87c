#include "report/picture/figure_builder.hpp"

#include "analysis/ranking.hpp"
#include "io/pairs/node_tables.hpp"
#include "io/pairs/table_file.hpp"
#include "io/read_graph.hpp"
#include "report/description.hpp"
#include "report/picture/places.hpp"
#include "support/error.hpp"
#include "support/host.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// Of a page's 3 MB. The rest is for its figures and tables.
constexpr std::size_t bytes_for_pictures = 2'000'000;

/// A report may be made on a small host, of a graph that took a cluster.
bool fits_memory(const Attributes& facts) {
  return 150 * facts.count("nodes") + 64 * facts.count("edges") <
         left_of(memory_allowed(), memory_use().now);
}

void add_scores(NetworkFigure& network_figure, const Result& result) {
  const Attributes& parameters = result.record.parameters;
  if (result.record.is_of_removals()) {
    const bool attack = !result.has_edge_scores();
    network_figure.kind = attack ? NetworkFigure::Kind::removals : NetworkFigure::Kind::communities;
    network_figure.name = attack ? "removed-nodes" : "communities";
    network_figure.node_measure = "step of removal";
    network_figure.node_scores = ranking_scores(result, result.measure("", false), false);
    for (double& score : network_figure.node_scores) {
      if (!(score >= 0 && score <= network_figure.labels.size())) result.damaged("/nodes");
      if (attack && score == 0) score = -1;
    }
    return;
  }
  if (result.has_edge_scores()) {
    const std::string measure = result.measure("", true);
    network_figure.edge_scores = result.column(measure, true).read();
    network_figure.edge_measure = measure_in_words(result.title_of(measure), parameters);
  }
  if (!result.only_edges()) {
    const std::string measure = result.measure("", false);
    network_figure.node_scores = result.column(measure, false).read();
    network_figure.node_measure = measure_in_words(result.title_of(measure), parameters);
    return;
  }
  network_figure.node_scores.resize(network_figure.labels.size());
  for (std::size_t edge = 0; edge < network_figure.edges.size(); ++edge) {
    for (const Node v : {network_figure.edges[edge].tail, network_figure.edges[edge].head})
      network_figure.node_scores[v] =
          std::max(network_figure.node_scores[v], network_figure.edge_scores[edge]);
  }
}

}  // namespace

bool FigureBuilder::GivenFile::serves(const std::function<void()>& use) {
  try {
    use();
    return has_served = true;
  } catch (const Error& error) {
    if (error.status() != Status::refused) throw;
    refusal = error.what();
    return false;
  }
}

void FigureBuilder::draw_result(Page& page, const Result& result) {
  if (!options_.pictures) return;
  const Attributes& facts = result.record.graph;
  if (!fits_memory(facts))
    return page.lacks("there is too little memory here for a picture of " + graph_in_words(facts));
  NetworkFigure network_figure{.name = "network", .labels = result.labels()};
  std::string why_not;
  if (result.has_edge_scores()) {
    network_figure.edges = result.ends();
  } else if (const Network* const network = graph_behind(facts, why_not)) {
    if (network->graph.nodes() != network_figure.labels.size()) result.damaged("/nodes/label");
    network_figure.edges = edges_of(network->graph);
  } else {
    page.lacks("a picture has to do without the edges, or is left out: " + why_not);
    if (options_.coordinates.empty() && !places_on_map(network_figure.labels)) return;
  }
  add_scores(network_figure, result);
  finish_network_figure(page, network_figure, facts.text("fingerprint"));
}

void FigureBuilder::draw_backbone(Page& page, const Result& backbone) {
  if (!options_.pictures) return;
  const Network own = backbone.rows.network();
  const Attributes& origin = backbone.origin;
  std::string why_not;
  const Network* const whole =
      !origin.empty() && fits_memory(origin) ? graph_behind(origin, why_not) : nullptr;
  const Network& shown = whole != nullptr ? *whole : own;
  NetworkFigure network_figure{NetworkFigure::Kind::members, "backbone", shown.labels.copy(),
                               edges_of(shown.graph), Buffer<double>(shown.graph.nodes(), -1)};
  // A file of an earlier version has no scores.
  const bool scored = !backbone.measures(false).empty();
  const std::string measure = scored ? backbone.measure("", false) : "degree in the backbone";
  const Buffer<double> scores =
      scored ? ranking_scores(backbone, measure, false) : Buffer<double>();
  network_figure.node_measure = measure == removal_step
                                    ? "order of removal, from the last"
                                    : measure_in_words(measure, backbone.record.parameters);
  for (Node v = 0; v < own.graph.nodes(); ++v) {
    const std::optional<Node> place = shown.labels.find(own.labels[v]);
    if (!place) backbone.damaged("/nodes/label");
    network_figure.node_scores[*place] = scored ? scores[v] : own.graph.degree(v);
  }
  finish_network_figure(page, network_figure,
                        (whole != nullptr ? origin : backbone.record.graph).text("fingerprint"));
}

void FigureBuilder::finish() const {
  for (const GivenFile* const offer : {&graph_, &table_}) {
    if (!offer->has_served && !offer->refusal.empty()) refuse("{}", offer->refusal);
  }
}

const Network* FigureBuilder::graph_behind(const Attributes& facts, std::string& why_not) {
  const std::string fingerprint = facts.text("fingerprint");
  const auto read_from = [&](const std::string& path) {
    return [&, path] {
      networks_.emplace(fingerprint, read_graph_behind(facts, path, Notes()).network);
    };
  };
  GivenFile source;
  if (networks_.contains(fingerprint) ||
      (!options_.graph.empty() && graph_.serves(read_from(options_.graph))) ||
      source.serves(read_from("")))
    return &networks_.at(fingerprint);
  why_not = source.refusal;
  return nullptr;
}

void FigureBuilder::finish_network_figure(Page& page, NetworkFigure& network_figure,
                                          const std::string& fingerprint) {
  if (!options_.coordinates.empty() && !coordinates_.contains(fingerprint)) {
    table_.serves([&] {
      const Notes notes = page.notes();
      coordinates_[fingerprint] =
          read_coordinate_table(open_weights({options_.coordinates, ""}, notes).input,
                                NodeFinder(network_figure.labels), notes);
    });
  }
  if (coordinates_.contains(fingerprint)) {
    network_figure.labels.coordinates =
        Buffer<double>(std::span<const double>(coordinates_.at(fingerprint)));
    if (!places_on_map(network_figure.labels))
      page.warning(
          "there is no map, since --coordinates places no more than half of the nodes, or all on "
          "one spot");
  }
  add_network_figure(page, network_figure, bytes_for_pictures / pictures_);
}

}  // namespace betwixt
