// A graph while its file is being read. Each format passes on nodes and edges as it finds them, and
// the rules that all formats share are applied here.
#pragma once

#include <optional>
#include <string>

#include "io/formats/position.hpp"
#include "io/formats/weights.hpp"
#include "io/text/name_table.hpp"

namespace betwixt {

/// Refuses a label, or a name, that is longer than the limit.
void check_label_size(std::string_view label, const TextStream& stream, const char* noun = "label");

/// What a file says about an edge.
enum class EdgeDirection : std::uint8_t {
  unstated,  ///< undirected, unless the user or another edge says otherwise
  arc,
  undirected,  ///< two arcs in a graph that also has arcs
  symmetric,   ///< two arcs whenever the graph is directed
};

class GraphBuilder {
 public:
  GraphBuilder(TextStream& file, const ReadOptions& wanted)
      : text(file), options(wanted), weights(file, wanted, remarks) {}

  /// Refuses a count of nodes that is not a number, or past the limit, or too large for memory.
  [[nodiscard]] Node declared_count(std::string_view count) const;
  /// Nodes 1 to `count` exist, with or without edges.
  void declare_range(Node count) { range_ = count; }
  /// For formats that could hold several graphs in a file: refuses a second one.
  void start_graph();
  [[nodiscard]] bool has_graph() const { return started_; }
  /// From now on every edge must join nodes that are declared somewhere in the file.
  void require_declarations();
  void declare(std::string_view label, std::string_view name, const Position& position = {});
  /// Whether an edge or a declaration has named it.
  bool has_label(std::string_view label);

  /// An empty `weight` is a missing one.
  void add(std::string_view tail, std::string_view head, EdgeDirection way,
           std::string_view weight = {});
  /// For formats whose edges have named attributes. `weights.source.offer` makes the offer.
  void add(std::string_view tail, std::string_view head, EdgeDirection way,
           const WeightCandidate& weight);
  /// For labels that are whole numbers below no_node.
  void add(Node tail, Node head, EdgeDirection way, std::string_view weight = {});
  /// For a file that says that it is directed only after its edges.
  void make_all_arcs() { std::fill(ways_.begin(), ways_.end(), EdgeDirection::arc); }
  /// Reads a number from 1 to `count`.
  [[nodiscard]] Node id(std::string_view word, Node count) const;

  /// For formats that have one weight for each edge and no columns to choose from.
  void refuse_weight_column() const;

  [[nodiscard]] std::uint64_t edges() const { return list_.edges.size(); }
  /// The edges so far, by their numeric labels. None once a label has been text.
  [[nodiscard]] std::span<Edge> numeric_edges() { return table_ ? std::span<Edge>() : list_.edges; }

  /// `known` takes the place of the labels 1, 2 and so on, for nodes that were added by number.
  Network finish(Cleaning& cleaning, std::optional<Labels> known = {});

  TextStream& text;
  const ReadOptions& options;
  Remarks remarks;
  Weights weights;
  bool declared_directed = false;  ///< matters where there are no edges to tell
  /// The nodes whose labels are numbers below this one are zones, unless it is 1. TNTP sets it.
  std::uint64_t first_through_node = 0;

 private:
  Node number(std::string_view label);
  void switch_to_table();
  void append(Edge edge, EdgeDirection way, std::string_view weight);
  void unite_numbers();
  void check_declarations() const;
  Labels numeric_labels(Buffer<Node>& places);
  Labels number_nodes();
  void drop_light_edges();
  void add_reverse_arcs(bool has_arcs);

  /// Until a label needs the table, a node's number is its label.
  std::optional<NameTable> table_;
  Node range_ = 0;
  EdgeList list_;
  Buffer<EdgeDirection> ways_;
  Buffer<Node> declared_;
  TextList names_;
  Buffer<std::array<double, 2>> points_;  ///< of the declared nodes, up to the last that has one
  bool started_ = false;
  bool strict_ = false;
  Buffer<std::uint64_t> undeclared_at_;  ///< by number: the line that first named it, or 0
};

/// A node or an edge, in formats that give its attributes one at a time.
struct Item {
  std::string tail;  ///< a node's id
  std::string head;
  std::string name;
  Position position;
  WeightCandidate weight;
  EdgeDirection way = EdgeDirection::undirected;

  Item() = default;
  explicit Item(std::string_view id, std::string_view target = {}) : tail(id), head(target) {}

  void offer_weight(GraphBuilder& builder, std::string_view attribute, std::string_view value) {
    builder.weights.source.offer(weight, attribute, value);
  }
  /// A default counts where the edge has nothing, or only a stand-in such as a length.
  void offer_default(const WeightCandidate& fallback) {
    if (weight.rank <= WeightSource::length_rank && weight.rank < fallback.rank) weight = fallback;
  }
  void declare_in(GraphBuilder& builder) const {
    if (tail.empty()) builder.text.reject("a node has no id");
    builder.declare(tail, name, position);
  }
  void add_to(GraphBuilder& builder) const {
    if (tail.empty() || head.empty()) builder.text.reject("an edge lacks its source or its target");
    builder.add(tail, head, way, weight);
  }
};

}  // namespace betwixt
