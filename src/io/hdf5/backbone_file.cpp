#include "io/hdf5/backbone_file.hpp"

#include "graph/build.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/read_graph.hpp"

namespace betwixt {
namespace {

std::vector<Column> columns_of(const Result& result, bool edges,
                               std::span<const std::uint64_t> rows) {
  std::vector<Column> columns;
  if (edges && !result.has_edge_scores()) return columns;
  for (const std::string& name : result.measures(edges)) {
    const Buffer<double> all = result.scores(name, edges);
    if (!rows.empty() && rows.back() >= all.size()) result.file().damaged(name);
    Column& column = columns.emplace_back(Column{name, {}, result.is_whole(name)});
    for (const std::uint64_t row : rows) column.values.push_back(all[row]);
  }
  return columns;
}

}  // namespace

void write_backbone_file(const std::string& path, bool replace, const Backbone& backbone,
                         const Network& network, const Result& result, const Warnings& warnings) {
  const Buffer<Node> places = places_in(backbone.nodes, network.graph.nodes());
  std::vector<std::uint64_t> edges;
  std::uint64_t edge = 0;
  network.graph.each_edge([&](Node tail, Node head, Arc) {
    if (places[tail] != no_node && places[head] != no_node) edges.push_back(edge);
    ++edge;
  });
  Scores scores;
  scores.nodes = columns_of(
      result, false, std::vector<std::uint64_t>(backbone.nodes.begin(), backbone.nodes.end()));
  scores.edges = columns_of(result, true, edges);
  // The measure that chose the nodes is the main one.
  std::stable_partition(scores.nodes.begin(), scores.nodes.end(), [&](const Column& column) {
    return column.name == backbone.summary.text("measure");
  });

  const Network part = network.subset(backbone.nodes);
  Attributes facts = describe(part, path);
  if (network.graph.inverted) facts.set("read_invert_weights", true);
  write_graph_file(path, replace, part, facts, [&](Hdf5Writer& file) {
    file.attributes("/backbone", backbone.summary);
    file.attributes("/backbone/graph", result.record().graph);
    file.attributes("/backbone/parameters", result.record().parameters);
    for (const auto& [name, curve] : backbone.curves()) file.column("/backbone/" + name, curve);
    if (!scores.edges.empty()) write_ends(file, part.graph, 0);
    write_values(file, scores);
    write_warnings(file, warnings);
  });
}

Attributes backbone_summary(const Hdf5Reader& file) {
  Attributes summary = file.attributes("/backbone");
  const std::uint64_t peak = summary.count("percolation_nodes");
  summary.set("percolates", is_clear_peak(file.read<double>("/backbone/mean_cluster", peak, 1)[0]));
  return summary;
}

}  // namespace betwixt
