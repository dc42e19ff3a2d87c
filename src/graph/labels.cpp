#include "graph/labels.hpp"

#include <fmt/format.h>

#include <array>
#include <numeric>

#include "support/hash.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

template <class List, class Key>
std::optional<Node> find_sorted(const List& list, const Key& key) {
  std::size_t low = 0;
  for (std::size_t high = list.size(); low < high;) {
    const std::size_t middle = std::midpoint(low, high);
    if (list[middle] < key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low == list.size() || list[low] != key) return std::nullopt;
  return static_cast<Node>(low);
}

}  // namespace

std::string Labels::operator[](Node v) const {
  return is_text() ? std::string(texts[v]) : std::to_string(numbers[v]);
}

std::optional<Node> Labels::find(std::string_view label) const {
  if (is_text()) return find_sorted(texts, label);
  const auto number = parse_plain_integer(label);
  return number ? find_sorted(numbers, *number) : std::nullopt;
}

Labels Labels::subset(std::span<const Node> kept) const {
  Labels part;
  for (const Node v : kept) {
    if (is_text()) {
      part.texts.push_back(texts[v]);
    } else {
      part.numbers.push_back(numbers[v]);
    }
    if (!names.empty()) part.names.push_back(names[v]);
    if (!coordinates.empty())
      part.coordinates.append(std::span<const double>(coordinates).subspan(2 * std::size_t{v}, 2));
  }
  return part;
}

Labels Labels::copy() const {
  Buffer<Node> all(size());
  std::iota(all.begin(), all.end(), Node{0});
  return subset(all);
}

Labels Labels::counting(Node count, std::int64_t first) {
  Labels labels;
  labels.numbers.resize(count);
  std::iota(labels.numbers.begin(), labels.numbers.end(), first);
  return labels;
}

Network Network::subset(std::span<const Node> kept) const {
  Network part{induced(graph, kept), labels.subset(kept)};
  part.graph.inverted = graph.inverted;
  part.graph.left_out = graph.left_out;
  part.graph.zones = zones_among(graph.zones, kept);
  return part;
}

Network Network::without_nodes(std::span<const Node> nodes) const {
  std::vector<bool> is_gone(graph.nodes());
  for (const Node v : nodes) is_gone[v] = true;
  std::vector<Node> kept;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (!is_gone[v]) kept.push_back(v);
  }
  return subset(kept);
}

std::string lacks_edge(const Graph& graph, const Labels& labels, Edge edge) {
  return fmt::format(fmt::runtime(graph.directed ? "the graph has no arc from {} to {}"
                                                 : "the graph has no edge between {} and {}"),
                     excerpt(labels[edge.tail]), excerpt(labels[edge.head]));
}

std::string fingerprint(const Graph& graph, const Labels& labels) {
  const std::array<bool, 2> kind = {graph.directed, graph.weighted};
  Digest digest;
  digest.add<bool>(kind)
      .add(graph.offsets)
      .add(graph.heads)
      .add(graph.lengths)
      .add<std::int64_t>(labels.numbers)
      .add(labels.texts.bytes())
      .add(labels.texts.ends());
  // A graph without zones keeps the fingerprint that it has in released files.
  if (!graph.zones.empty()) digest.add(graph.zones);
  return digest.hex();
}

}  // namespace betwixt
