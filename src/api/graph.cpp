#include "betwixt/graph.hpp"

#include <array>
#include <cmath>

#include "api/boundary.hpp"
#include "api/numbering.hpp"
#include "graph/build.hpp"
#include "io/formats/formats.hpp"
#include "io/hdf5/file_kinds.hpp"
#include "io/hdf5/library.hpp"
#include "io/read_graph.hpp"

namespace betwixt::v2 {
namespace {

Network network_from(std::span<const Edge> edges, std::span<const std::int64_t> nodes,
                     bool directed, bool weighted) {
  Buffer<std::int64_t> ends;
  for (const Edge& edge : edges) {
    ends.append(std::array{edge.source, edge.target});
    if (weighted && !(edge.length > 0 && std::isfinite(edge.length))) {
      refuse("the edge from {} to {} has length {}; a length must be finite and above 0",
             edge.source, edge.target, edge.length);
    }
  }
  Buffer<std::int64_t> others(nodes);
  Labels labels = number_integers({ends, others});
  EdgeList list{labels.size(), directed, weighted, {}, {}};
  for (std::size_t i = 0; i < edges.size(); ++i)
    list.add(static_cast<Node>(ends[2 * i]), static_cast<Node>(ends[2 * i + 1]), edges[i].length);
  return {build_graph(std::move(list)), std::move(labels)};
}

Node checked(const Graph& graph, std::size_t node) {
  if (node >= graph.node_count()) throw std::out_of_range(fmt::format("there is no node {}", node));
  return static_cast<Node>(node);
}

}  // namespace

betwixt::ReadOptions detail::reading_from(const Arguments& given) {
  betwixt::ReadOptions options{.weighted = argument<bool>(given, "weighted") == true,
                               .text = {.shared = given.contains("has_tables")}};
  options.each_field([&]<class T>(const char* name, T& value) {
    if (const auto found = argument<typename conversion::Bare<T>::Type>(given, name))
      value = *found;
  });
  if (!options.format.empty()) options.format = format_named(options.format).name;
  options.settle();
  return options;
}

Graph detail::holding(GraphData data) {
  return Graph(std::make_shared<GraphData>(std::move(data)));
}

Graph detail::graph_from_edges(std::span<const Edge> edges, std::span<const std::int64_t> nodes,
                               const Call& call) {
  return guarded([&] {
    Network network = network_from(edges, nodes, argument<bool>(call.options, "directed") == true,
                                   argument<bool>(call.options, "weighted") == true);
    const Attributes facts = describe(network, no_source);
    return holding({std::move(network), facts});
  });
}

Graph detail::read_graph(const std::string& path, const Call& call) {
  return guarded([&] {
    end_if_cancelled(call);
    const betwixt::ReadOptions options = reading_from(call.options);
    LoadedGraph loaded;
    Warnings warnings;
    const Notes notes = keeping_warnings(notes_of(call), warnings);
    const auto read = [&] { loaded = betwixt::read_graph(path, options, notes); };
    is_hdf5(path) ? borrow_hdf5(read) : read();
    return holding({std::move(loaded.network), loaded.facts, warnings});
  });
}

std::size_t Graph::node_count() const {
  return data_->network.graph.nodes();
}

std::size_t Graph::edge_count() const {
  return data_->network.graph.edges();
}

bool Graph::directed() const {
  return data_->network.graph.directed;
}

bool Graph::weighted() const {
  return data_->network.graph.weighted;
}

std::string Graph::label(std::size_t node) const {
  return data_->network.labels[checked(*this, node)];
}

std::string Graph::name(std::size_t node) const {
  const Node v = checked(*this, node);
  const TextList& names = data_->network.labels.names;
  return names.empty() ? "" : std::string(names[v]);
}

std::optional<Node> Graph::find(std::string_view label) const {
  return data_->network.labels.find(label);
}

std::vector<std::pair<Node, Node>> Graph::edges() const {
  std::vector<std::pair<Node, Node>> ends;
  data_->network.graph.each_edge([&](Node tail, Node head, Arc) { ends.emplace_back(tail, head); });
  return ends;
}

std::vector<double> Graph::lengths() const {
  const betwixt::Graph& graph = data_->network.graph;
  std::vector<double> found;
  graph.each_edge([&](Node, Node, Arc arc) { found.push_back(graph.length(arc)); });
  return found;
}

std::vector<Node> Graph::zones() const {
  const Array<Node>& all = data_->network.graph.zones;
  return {all.begin(), all.end()};
}

}  // namespace betwixt::v2
