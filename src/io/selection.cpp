#include "io/selection.hpp"

#include "graph/components.hpp"
#include "io/pairs/trip_table.hpp"
#include "io/text/unpack.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The nodes of a list of labels, in its order. no_node is one that was left out before.
std::vector<Node> find_nodes(const std::string& list, const NodeFinder& finder,
                             std::string_view purpose) {
  std::vector<Node> nodes;
  for (const std::string& label : split_list(list)) {
    const auto v = finder.by_label(label) ? finder.by_label(label) : finder.by_name(label);
    if (v == no_node) refuse("several nodes have the name {}; give its label", excerpt(label));
    if (!finder.knows(label)) refuse("the graph has no node {} {}", excerpt(label), purpose);
    nodes.push_back(v.value_or(no_node));
  }
  return nodes;
}

void apply_lists(Network& network, const ReadOptions& options, std::string& left_out,
                 const Notes& notes) {
  const Labels& labels = network.labels;
  const NodeFinder finder(labels, left_out);
  const std::string& encoding = options.text.encoding;
  const auto node_set = [&](const std::string& list, const std::string& file,
                            std::string_view purpose) {
    std::vector<Node> nodes = find_nodes(list, finder, purpose);
    if (!file.empty())
      std::ranges::copy(read_label_list(open_input(file), encoding, finder, notes),
                        std::back_inserter(nodes));
    std::erase(nodes, no_node);
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return Buffer<Node>(std::span<const Node>(nodes));
  };
  Graph& graph = network.graph;
  if (!(options.zone + options.zones).empty())
    graph.zones = node_set(options.zone, options.zones, "to be a zone");
  if (!options.zones.empty() && graph.zones.empty())
    notes.warn("{} lists no zone, so paths pass through all nodes", printable(options.zones));
  const Buffer<Node> nodes = node_set(options.without_node, options.without_nodes, "to leave out");
  std::vector<Edge> edges;
  if (!options.without_edges.empty())
    edges = read_edge_table(open_input(options.without_edges), graph, finder, encoding, notes);
  const std::vector<Node> ends =
      find_nodes(options.without_edge, finder, "at an edge to leave out");
  for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
    if (std::max(ends[i], ends[i + 1]) == no_node) continue;
    edges.push_back({ends[i], ends[i + 1]});
    if (!graph.has_arc(ends[i], ends[i + 1])) refuse("{}", lacks_edge(graph, labels, edges.back()));
  }
  if (nodes.empty() && edges.empty()) return;
  if (nodes.size() == labels.size()) refuse("no node is left: all are left out");
  for (const Node v : nodes) {
    left_out += (left_out.empty() ? "" : ",") + in_quotes(labels[v]);
    if (labels.shown(v) != labels[v]) left_out += "," + in_quotes(labels.shown(v));
  }
  const Arc before = graph.edges();
  if (!edges.empty()) graph = without_edges(graph, edges);
  if (!nodes.empty()) network = network.without_nodes(nodes);
  graph.left_out = static_cast<Node>(split_list(left_out).size());
  notes.note("left out {} and {}: {}", counted(nodes.size(), "node"),
             counted(before - graph.edges(), "edge"), size_in_words(graph));
}

void keep_only(Network& network, const std::vector<Node>& kept, std::string_view what,
               const Notes& notes) {
  if (kept.empty())
    refuse("no node is left: the graph has no edges, and `drop_isolated` drops all");
  if (kept.size() < network.graph.nodes()) network = network.subset(kept);
  notes.note("kept {}: {}", what, size_in_words(network.graph));
}

}  // namespace

void select_part(Network& network, const ReadOptions& options, std::string& left_out,
                 const Notes& notes) {
  if (options.has_lists()) apply_lists(network, options, left_out, notes);
  Graph& graph = network.graph;
  if (options.through_zones) graph.zones = {};
  if (!graph.zones.empty()) {
    notes.note("paths start and end at its {}, and do not pass through; `through_zones` lets them",
               counted(graph.zones.size(), "zone"));
  }
  if (options.drop_isolated)
    keep_only(network, nodes_with_edges(graph), "the nodes that have edges", notes);
  if (options.largest_component)
    keep_only(network, largest_component(graph), "the largest component", notes);
}

}  // namespace betwixt
