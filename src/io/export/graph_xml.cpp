#include "io/export/graph_xml.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::string_view xml_declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// What both formats write. All text here is escaped.
struct XmlGraph {
  struct Attribute {
    std::string id;
    std::string title;
    std::string_view type;
    Buffer<double> values;
  };

  explicit XmlGraph(Exported& results)
      : graph(results.graph()), labels(results.labels()), weights(results.weights()) {
    for (const bool edges : {false, true}) {
      std::vector<Attribute>& list = edges ? of_edges : of_nodes;
      for (const Column& column : results.columns(edges, false)) {
        list.push_back({fmt::format("{}{}", edges ? 'e' : 'n', list.size()),
                        escape_markup(column.name), column.whole ? "long" : "double",
                        column.read(0, edges ? graph.edges() : graph.nodes())});
      }
    }
    if (!graph.inverted) return;
    Attribute& lengths = of_edges.emplace_back(Attribute{"length", "length", "double", {}});
    graph.each_edge([&](Node, Node, Arc a) { lengths.values.push_back(graph.lengths[a]); });
  }

  [[nodiscard]] std::string id(Node v) const { return escape_markup(labels[v]); }
  [[nodiscard]] std::string name(Node v) const {
    return labels.names.empty() ? "" : escape_markup(labels.names[v]);
  }
  [[nodiscard]] std::string caption(Node v) const { return escape_markup(labels.shown(v)); }
  [[nodiscard]] std::string_view direction() const {
    return graph.directed ? "directed" : "undirected";
  }

  const Graph& graph;
  const Labels& labels;
  Buffer<double> weights;
  std::vector<Attribute> of_nodes;
  std::vector<Attribute> of_edges;
};

}  // namespace

void export_graphml(Exported& results, TextOutput& out) {
  const XmlGraph xml(results);
  out.write(xml_declaration);
  out.write("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  const auto declare = [&](std::string_view id, std::string_view owner, std::string_view name,
                           std::string_view type) {
    out.write(fmt::format("  <key id=\"{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n", id,
                          owner, name, type));
  };
  const auto data = [&](std::string_view id, const auto& value) {
    out.write(fmt::format(R"(<data key="{}">{}</data>)", id, value));
  };
  // Gephi shows the attribute "label", and Cytoscape "name".
  declare("label", "node", "label", "string");
  if (!xml.labels.names.empty()) declare("name", "node", "name", "string");
  if (!xml.labels.coordinates.empty()) {
    for (const std::string_view axis : {"x", "y"}) declare(axis, "node", axis, "double");
  }
  if (!xml.weights.empty()) declare("weight", "edge", "weight", "double");
  for (const auto& column : xml.of_nodes) declare(column.id, "node", column.title, column.type);
  for (const auto& column : xml.of_edges) declare(column.id, "edge", column.title, column.type);
  out.write(fmt::format("  <graph edgedefault=\"{}\">\n", xml.direction()));
  for (Node v = 0; v < xml.graph.nodes(); ++v) {
    out.write(fmt::format(R"(    <node id="{}">)", xml.id(v)));
    data("label", xml.caption(v));
    if (const std::string name = xml.name(v); !name.empty()) data("name", name);
    if (const auto point = xml.labels.point(v)) {
      data("x", (*point)[0]);
      data("y", (*point)[1]);
    }
    for (const auto& column : xml.of_nodes) data(column.id, column.values[v]);
    out.write("</node>\n");
  }
  std::size_t row = 0;
  xml.graph.each_edge([&](Node tail, Node head, Arc) {
    out.write(fmt::format(R"(    <edge source="{}" target="{}">)", xml.id(tail), xml.id(head)));
    if (!xml.weights.empty()) data("weight", xml.weights[row]);
    for (const auto& column : xml.of_edges) data(column.id, column.values[row]);
    out.write("</edge>\n");
    ++row;
  });
  out.write("  </graph>\n</graphml>\n");
}

void export_gexf(Exported& results, TextOutput& out) {
  const XmlGraph xml(results);
  out.write(xml_declaration);
  out.write(
      fmt::format("<gexf xmlns=\"{0}\" xmlns:viz=\"{0}/viz\" version=\"1.2\">\n"
                  "  <graph mode=\"static\" defaultedgetype=\"{1}\">\n",
                  "http://www.gexf.net/1.2draft", xml.direction()));
  using Attributes = std::vector<XmlGraph::Attribute>;
  const auto declare = [&](std::string_view owner, const Attributes& columns) {
    if (columns.empty()) return;
    out.write(fmt::format("    <attributes class=\"{}\" mode=\"static\">\n", owner));
    for (const auto& column : columns) {
      out.write(fmt::format("      <attribute id=\"{}\" title=\"{}\" type=\"{}\"/>\n", column.id,
                            column.title, column.type));
    }
    out.write("    </attributes>\n");
  };
  const auto values = [&](const Attributes& columns, std::size_t row) {
    if (columns.empty()) return;
    out.write("<attvalues>");
    for (const auto& column : columns)
      out.write(fmt::format(R"(<attvalue for="{}" value="{}"/>)", column.id, column.values[row]));
    out.write("</attvalues>");
  };
  declare("node", xml.of_nodes);
  declare("edge", xml.of_edges);
  out.write("    <nodes>\n");
  for (Node v = 0; v < xml.graph.nodes(); ++v) {
    out.write(fmt::format(R"(      <node id="{}" label="{}">)", xml.id(v), xml.caption(v)));
    values(xml.of_nodes, v);
    if (const auto point = xml.labels.point(v))
      out.write(fmt::format(R"(<viz:position x="{}" y="{}" z="0"/>)", (*point)[0], (*point)[1]));
    out.write("</node>\n");
  }
  out.write("    </nodes>\n    <edges>\n");
  std::size_t row = 0;
  xml.graph.each_edge([&](Node tail, Node head, Arc) {
    out.write(fmt::format(
        R"(      <edge id="{}" source="{}" target="{}"{}>)", row, xml.id(tail), xml.id(head),
        xml.weights.empty() ? "" : fmt::format(R"( weight="{}")", xml.weights[row])));
    values(xml.of_edges, row++);
    out.write("</edge>\n");
  });
  out.write("    </edges>\n  </graph>\n</gexf>\n");
}

}  // namespace betwixt
