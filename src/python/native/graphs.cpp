#include "python/native/graphs.hpp"

#include <numeric>

#include "api/numbering.hpp"
#include "io/file_names.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/hdf5/library.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"
#include "io/read_graph.hpp"
#include "io/selection.hpp"
#include "io/text/name_table.hpp"
#include "support/interruption.hpp"
#include "support/text.hpp"

namespace betwixt::python {
namespace {

/// As a file's labels are, so that the same seed draws the same nodes.
Labels number_texts(std::string_view texts, std::span<std::int64_t> nodes) {
  NameTable table;
  for (std::size_t end = 0; (end = texts.find('\0')) != std::string_view::npos;) {
    const Node known = table.size();
    if (table.number(texts.substr(0, end)) != known)
      refuse("two nodes have the label {}", excerpt(texts.substr(0, end)));
    texts.remove_prefix(end + 1);
    allow_interruption(1);
  }
  if (table.size() != nodes.size()) fail("the labels and their texts do not fit");
  Buffer<Node> places;
  Labels labels = table.sorted(places);
  std::ranges::copy(places, nodes.begin());
  return labels;
}

Labels number_nodes(const GivenGraph& given) {
  Buffer<std::int64_t>& nodes = *given.labels;
  if (given.ends_are_labels) return number_integers({nodes, *given.ends});
  Labels labels = given.texts ? number_texts(*given.texts, nodes) : number_integers({nodes});
  for (std::int64_t& end : *given.ends) {
    if (static_cast<std::size_t>(end) >= nodes.size())
      refuse("an edge ends at node {}, and there are {}", end, counted(nodes.size(), "node"));
    end = nodes[static_cast<std::size_t>(end)];
  }
  return labels;
}

void place_nodes(const GivenGraph& given, Labels& labels) {
  if (!given.coordinates) return;
  const Buffer<std::int64_t>& nodes = *given.labels;
  if (given.coordinates->size() != 2 * nodes.size()) fail("the coordinates do not fit the labels");
  labels.coordinates = Buffer<double>(2 * std::size_t{labels.size()}, NAN);
  for (std::size_t i = 0; i < nodes.size(); ++i)
    std::copy_n(given.coordinates->begin() + 2 * i, 2, labels.coordinates.begin() + 2 * nodes[i]);
}

void check_length(double weight, Edge edge, const Labels& labels, const ReadOptions& options) {
  if (!options.weighted || edge.tail == edge.head ||
      (std::max(weight, options.min_weight) > 0 && std::isfinite(weight)))
    return;
  refuse(
      "the edge from {} to {} has the weight {}; a weight must be finite and above 0. "
      "`drop_below` 0 leaves such edges out, and `min_weight` W raises smaller numbers to W",
      excerpt(labels[edge.tail]), excerpt(labels[edge.head]), weight);
}

/// With the weights as they are given, but for those of `drop_below` and `merge_edges`.
Graph connect(const GivenGraph& given, const Labels& labels, const ReadOptions& options,
              const Notes& notes) {
  const Buffer<std::int64_t>& ends = *given.ends;
  const std::string& how = options.merge_edges;
  if (given.weights ? given.weights->size() != ends.size() / 2
                    : (options.weighted && how != "count") || options.drop_below)
    refuse("the options need a weight for each edge");
  const bool directed = options.directed.value_or(given.directed);
  EdgeList list{labels.size(), directed, options.weighted, {}, {}};
  for (std::size_t i = 0; i < ends.size() / 2; ++i) {
    const auto tail = static_cast<Node>(ends[2 * i]);
    const auto head = static_cast<Node>(ends[2 * i + 1]);
    double weight = given.weights ? (*given.weights)[i] : 1;
    if (options.abs_weights) weight = std::abs(weight);
    if (!std::isfinite(weight) && tail != head) {
      refuse("the edge from {} to {} has the weight {}; a weight must be finite",
             excerpt(labels[tail]), excerpt(labels[head]), weight);
    }
    if (options.drop_below && weight <= *options.drop_below) continue;
    if (how.empty()) check_length(weight, {tail, head}, labels, options);
    list.add(tail, head, how == "count" ? 1 : weight);
    if (directed && !given.directed) list.add(head, tail, how == "count" ? 1 : weight);
    allow_interruption(1);
  }
  // Without a rule the shortest length stays, which is the greatest strength.
  const Merge merge = how == "max" || (how.empty() && options.invert_weights) ? Merge::most
                      : how == "sum" || how == "count"                        ? Merge::sum
                                                                              : Merge::least;
  Cleaning cleaning;
  Graph graph = build_graph(std::move(list), &cleaning, merge);
  if (!how.empty()) {
    graph.each_edge([&](Node tail, Node head, Arc arc) {
      check_length(graph.lengths[arc], {tail, head}, labels, options);
    });
  }
  notes.note("the graph is {}, {} dropped, {} merged", size_in_words(graph),
             counted(cleaning.loops, "loop"), counted(cleaning.repeats, "repeat"));
  return graph;
}

/// Gives the labels and the ends their new numbers.
void drop_nodes(const GivenGraph& given, Network& network, const ReadOptions& options,
                std::string& left_out, const Notes& notes) {
  if (!options.drop_isolated && !options.largest_component && !options.has_lists()) return;
  const Labels before = network.labels.copy();
  select_part(network, options, left_out, notes);
  Buffer<std::int64_t> places(before.size(), -1);
  for (Node v = 0, kept = 0; kept < network.labels.size(); ++v) {
    if (before[v] == network.labels[kept]) places[v] = kept++;
  }
  for (const Integers& nodes : {given.labels, given.ends}) {
    for (std::int64_t& v : *nodes) v = places[static_cast<std::size_t>(v)];
  }
}

}  // namespace

v2::Graph make_graph(const GivenGraph& given, const Call& call) {
  const ReadOptions options = v2::detail::reading_from(call.options);
  Warnings warnings = given.warnings;
  const Notes notes = keeping_warnings(v2::detail::notes_of(call), warnings);
  Network network{{}, number_nodes(given)};
  place_nodes(given, network.labels);
  if (given.frame) {
    network = connect_frame(*given.frame, *given.ends, std::move(network.labels), options, notes);
  } else {
    network.graph =
        adapted(connect(given, network.labels, options, notes), options, options.invert_weights);
  }
  network.graph.inverted = options.invert_weights;
  std::string left_out;
  drop_nodes(given, network, options, left_out, notes);
  Attributes facts = describe(network, no_source, left_out);
  options.store(facts);
  return v2::detail::holding({std::move(network), facts, warnings});
}

Integers find_edges(const v2::Graph& graph, const Buffer<std::int64_t>& ends) {
  const Graph& inner = graph.data().network.graph;
  // A node's own edges are the last of its list, so their numbers count back from the next node's.
  Buffer<Arc> up_to(inner.nodes());
  inner.each_edge([&](Node tail, Node, Arc) { ++up_to[tail]; });
  std::partial_sum(up_to.begin(), up_to.end(), up_to.begin());
  auto numbers = std::make_shared<Buffer<std::int64_t>>(ends.size() / 2, -1);
  for (std::size_t i = 0; i < numbers->size(); ++i) {
    auto tail = static_cast<Node>(ends[2 * i]);
    auto head = static_cast<Node>(ends[2 * i + 1]);
    if (std::max(tail, head) >= inner.nodes()) continue;
    if (!inner.directed && tail > head) std::swap(tail, head);
    const std::span<const Node> list = inner.neighbours(tail);
    const auto found = std::ranges::lower_bound(list, head);
    if (found != list.end() && *found == head)
      (*numbers)[i] = static_cast<std::int64_t>(up_to[tail]) - (list.end() - found);
    allow_interruption(1);
  }
  return numbers;
}

std::string packed(const TextList& texts) {
  std::string all;
  all.reserve(texts.bytes().size() + texts.size());
  for (std::size_t i = 0; i < texts.size(); ++i) (all += texts[i]) += '\0';
  return all;
}

void check_saving(const std::string& path, bool replace, const std::string& source) {
  check_distinct(path, source);
  check_ending(path, {".h5", ".hdf5"}, "save() writes HDF5");
  check_output(path, replace);
}

void save_graph(const v2::Graph& graph, const std::string& path, bool replace) {
  const v2::detail::GraphData& data = graph.data();
  if (graph.node_count() == 0) refuse("a graph without nodes cannot be saved");
  Attributes facts = data.facts;
  check_saving(path, replace, facts.text("source"));
  if (facts.text("source") == no_source) facts.set("source", source_name(path));
  borrow_hdf5_to_write([&] {
    write_graph_file(path, replace, data.network, facts,
                     [&](Hdf5Writer& file) { write_warnings(file, data.warnings); });
  });
}

v2::Graph restored(Network network, const Attributes& stored, const std::string& source,
                   const Warnings& warnings) {
  Attributes facts;
  for (const auto& [name, value] : stored) {
    if (!name.starts_with("fingerprint_")) facts.set(name, value);
  }
  facts.set("source", source);
  return v2::detail::holding({std::move(network), facts, warnings});
}

v2::Graph restore_graph(const std::string& path, const std::string& source) {
  std::optional<v2::Graph> graph;
  borrow_hdf5([&] {
    const Hdf5Reader file(path);
    graph = restored(GraphFile(file).read_whole(), file.attributes("/graph"), source,
                     read_warnings(file));
  });
  return graph.value();
}

}  // namespace betwixt::python
