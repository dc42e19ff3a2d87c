// A graph while its file is being read. Each format passes on nodes and edges as it finds them, and
// the rules that all formats share, for labels, direction and weights, are applied here.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/build.hpp"
#include "io/read_options.hpp"
#include "io/text/name_table.hpp"
#include "io/text/text_stream.hpp"

namespace betwixt {

constexpr std::size_t max_label_bytes = 4096;
constexpr std::size_t max_nesting = 256;

/// What a file says about an edge.
enum class Way : std::uint8_t {
  unstated,  ///< undirected, unless the user or another edge says otherwise
  arc,
  undirected,  ///< two arcs in a graph that also has arcs
  symmetric,   ///< two arcs whenever the graph is directed
};

class Draft {
 public:
  Draft(TextStream& file, const ReadOptions& wanted) : text(file), options(wanted) {}

  /// Refuses a count of nodes that is not a number, or past the limit, or too large for memory.
  [[nodiscard]] Node declared_count(std::string_view count) const;
  /// Nodes 1 to `count` exist, with or without edges.
  void declare_range(Node count) { range_ = count; }
  /// For formats that could hold several graphs in a file: refuses a second one.
  void start_graph();
  [[nodiscard]] bool has_graph() const { return started_; }
  /// From now on every edge must join nodes that are declared somewhere in the file.
  void require_declarations();
  void declare(std::string_view label, std::string_view name);

  /// An empty `weight` is a missing one.
  void add(std::string_view tail, std::string_view head, Way way, std::string_view weight = {});
  /// For labels that are whole numbers below no_node.
  void add(Node tail, Node head, Way way, std::string_view weight = {});
  /// For a file that says that it is directed only after its edges.
  void make_all_arcs() { std::fill(ways_.begin(), ways_.end(), Way::arc); }
  /// Reads a number from 1 to `count`.
  [[nodiscard]] Node id(std::string_view word, Node count) const;

  /// Whether an attribute or column of this name holds the weights: 0 if not, otherwise a rank, of
  /// which the highest wins.
  [[nodiscard]] int weight_rank(std::string_view name) const;
  /// For formats that have one weight for each edge and no columns to choose from.
  void refuse_weight_column() const;

  [[nodiscard]] std::uint64_t edges() const { return list_.edges.size(); }
  /// The edges so far, by their numeric labels. Only while no label has been text.
  [[nodiscard]] std::span<Edge> numeric_edges() { return list_.edges; }

  Network finish(Cleaning& cleaning);

  TextStream& text;
  const ReadOptions& options;
  bool declared_directed = false;  ///< matters where there are no edges to tell
  bool comma_is_decimal = true;
  std::string details;  ///< for the note on how the file was read
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

 private:
  Node number(std::string_view label);
  void switch_to_table();
  void append(Edge edge, Way way, std::string_view weight);
  double length_of(std::string_view weight);
  void check_weights();
  void check_declarations() const;
  Labels numeric_labels(Buffer<Node>& places);
  void settle_direction();

  /// Until a label needs the table, a node's number is its label.
  std::optional<NameTable> table_;
  Node range_ = 0;
  EdgeList list_;
  Buffer<Way> ways_;
  Buffer<Node> declared_;
  TextList names_;
  bool started_ = false;
  bool strict_ = false;
  Buffer<std::uint64_t> undeclared_at_;  ///< by number: the line that first named it, or 0

  struct {
    std::uint64_t given = 0;
    std::uint64_t raised = 0;
    std::uint64_t infinite = 0;
    std::uint64_t zero = 0;
    std::uint64_t negative = 0;
    std::uint64_t unreadable = 0;
    std::uint64_t first_bad_line = 0;
    std::string first_bad;
  } weights_;
};

}  // namespace betwixt
