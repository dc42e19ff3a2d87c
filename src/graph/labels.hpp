// What users call their nodes.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "graph/build.hpp"

namespace betwixt {

/// Many strings in one block.
class TextList {
 public:
  void push_back(std::string_view text) {
    bytes_.append(text);
    ends_.push_back(bytes_.size());
  }
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] bool empty() const { return ends_.empty(); }
  std::string_view operator[](std::size_t index) const {
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return {bytes_.data() + begin, ends_[index] - begin};
  }
  [[nodiscard]] std::span<const char> bytes() const { return bytes_; }
  [[nodiscard]] std::span<const std::uint64_t> ends() const { return ends_; }

 private:
  Buffer<char> bytes_;
  Buffer<std::uint64_t> ends_;
};

/// One label for each node, ascending: all integers, or all UTF-8 text ordered by its bytes.
/// Nodes are numbered in this order, so the order of lines in a file leaves no trace.
struct Labels {
  Buffer<std::int64_t> numbers;
  TextList texts;
  TextList names;  ///< display names, where the format has them; otherwise empty
  /// The x and y of each node in turn, NaN where a node has none; empty if none has.
  Buffer<double> coordinates;

  [[nodiscard]] bool is_text() const { return !texts.empty(); }
  [[nodiscard]] Node size() const {
    return static_cast<Node>(is_text() ? texts.size() : numbers.size());
  }
  [[nodiscard]] std::string operator[](Node v) const;
  /// Its name if it has one, and otherwise its label.
  [[nodiscard]] std::string shown(Node v) const {
    return names.empty() || names[v].empty() ? (*this)[v] : std::string(names[v]);
  }
  [[nodiscard]] std::optional<std::array<double, 2>> point(Node v) const {
    const std::size_t x = 2 * std::size_t{v};
    if (coordinates.empty() || std::isnan(coordinates[x])) return std::nullopt;
    return std::array{coordinates[x], coordinates[x + 1]};
  }
  [[nodiscard]] std::optional<Node> find(std::string_view label) const;
  /// The labels of `kept`, which is ascending.
  [[nodiscard]] Labels subset(std::span<const Node> kept) const;
  [[nodiscard]] Labels copy() const;

  /// first, first + 1, ...
  static Labels counting(Node count, std::int64_t first);
};

/// A digest of the labels, arcs, lengths, direction and zones.
std::string fingerprint(const Graph& graph, const Labels& labels);

/// For a refusal: "the graph has no edge between 'a' and 'b'".
std::string lacks_edge(const Graph& graph, const Labels& labels, Edge edge);

/// A graph with its labels.
struct Network {
  Graph graph;
  Labels labels;

  /// The part on `kept`, which is ascending.
  [[nodiscard]] Network subset(std::span<const Node> kept) const;
  [[nodiscard]] Network without_nodes(std::span<const Node> nodes) const;
  [[nodiscard]] std::string fingerprint() const { return betwixt::fingerprint(graph, labels); }
};

}  // namespace betwixt
