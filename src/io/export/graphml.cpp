#include "io/export/graphml.hpp"

#include <cmath>

#include "support/text.hpp"

namespace betwixt {

void export_graphml(const Result& result, const Network& network, TextOutput& out) {
  const Graph& graph = network.graph;
  const Labels& labels = network.labels;
  out.write(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  const auto declare = [&](std::string_view id, std::string_view owner, std::string_view name,
                           std::string_view type) {
    out.write(fmt::format(R"(  <key id="{}" for="{}" attr.name="{}" attr.type="{}"/>)"
                          "\n",
                          id, owner, escape_markup(name), type));
  };
  const auto load = [&](bool edges) {
    std::vector<Column> columns;
    if (edges && !result.file().has("/edges")) return columns;
    for (const std::string& name : result.measures(edges)) {
      columns.push_back(
          {fmt::format("{}{}", edges ? 'e' : 'n', columns.size()), result.scores(name, edges)});
      if (columns.back().values.size() != (edges ? graph.edges() : graph.nodes()))
        result.file().damaged(name);
      declare(columns.back().name, edges ? "edge" : "node",
              result.caveat().empty() ? name : name + "_estimate", "double");
    }
    return columns;
  };
  const auto write_data = [&](const std::vector<Column>& columns, std::size_t row) {
    for (const Column& column : columns) {
      out.write(fmt::format(R"(<data key="{}">{}</data>)", column.name, column.values[row]));
    }
  };
  // Gephi shows the attribute "label", and Cytoscape "name".
  declare("label", "node", "label", "string");
  if (!labels.names.empty()) declare("name", "node", "name", "string");
  const std::span<const double> points = labels.coordinates;
  if (!points.empty()) {
    for (const std::string_view axis : {"x", "y"}) declare(axis, "node", axis, "double");
  }
  if (graph.weighted) declare("weight", "edge", "weight", "double");
  const std::vector<Column> node_columns = load(false);
  const std::vector<Column> edge_columns = load(true);
  out.write(
      fmt::format("  <graph edgedefault=\"{}\">\n", graph.directed ? "directed" : "undirected"));
  for (Node v = 0; v < graph.nodes(); ++v) {
    const std::string id = escape_markup(labels[v]);
    const std::string name = labels.names.empty() ? "" : escape_markup(labels.names[v]);
    out.write(fmt::format(R"(    <node id="{}"><data key="label">{}</data>)", id,
                          name.empty() ? id : name));
    if (!name.empty()) out.write(fmt::format(R"(<data key="name">{}</data>)", name));
    if (const std::size_t x = 2 * std::size_t{v}; !points.empty() && !std::isnan(points[x])) {
      out.write(fmt::format(R"(<data key="x">{}</data><data key="y">{}</data>)", points[x],
                            points[x + 1]));
    }
    write_data(node_columns, v);
    out.write("</node>\n");
  }
  std::size_t row = 0;
  graph.each_edge([&](Node tail, Node head, Arc a) {
    out.write(fmt::format(R"(    <edge source="{}" target="{}">)", escape_markup(labels[tail]),
                          escape_markup(labels[head])));
    if (graph.weighted) out.write(fmt::format(R"(<data key="weight">{}</data>)", graph.lengths[a]));
    write_data(edge_columns, row++);
    out.write("</edge>\n");
  });
  out.write("  </graph>\n</graphml>\n");
}

}  // namespace betwixt
