// A graph, from edges in memory or from a file. It has n nodes and m edges. A function takes
// constant time and throws nothing but std::bad_alloc, unless its comment says otherwise.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <utility>

#include "betwixt/call.hpp"

namespace betwixt::v2 {

struct Edge {
  std::int64_t source = 0;
  std::int64_t target = 0;
  double length = 1;  ///< finite and above 0; used only if the graph is weighted
};

struct GraphOptions {
  bool directed = false;
  bool weighted = false;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(directed, Field{"directed"});
    visit(weighted, Field{"weighted"});
  }
};

/// As the program's flags of the same names; docs/formats.md has the rules.
struct ReadOptions {
  std::string format{};            ///< empty: by the content and the name
  std::optional<bool> directed{};  ///< unset: as the file says
  bool weighted = false;
  std::string weight_column{};  ///< a name, or a number from 1; it implies weights
  bool invert_weights = false;  ///< so does this
  double min_weight = 0;
  std::optional<bool> header{};
  bool largest_component = false;
  bool drop_isolated = false;
  std::string columns{};      ///< "A,B": the two columns of nodes, by name or by number from 1
  std::string sheet{};        ///< of a workbook: a name, or a number from 1
  std::string merge_edges{};  ///< min, max, sum or count; count implies weights
  std::optional<double> drop_below{};
  std::string decimal{};    ///< comma or point
  std::string delimiter{};  ///< one character, tab or space
  std::optional<std::uint64_t> skip_rows{};
  std::string encoding{};
  std::string direction_column{};       ///< a name, or a number from 1; the graph is then directed
  std::string reverse_weight_column{};  ///< likewise, and it implies weights
  bool abs_weights = false;
  std::string without_node{};   ///< labels as one row of CSV, such as "A,B"
  std::string without_nodes{};  ///< these three are the names of files
  std::string without_edges{};
  std::string zones{};
  bool through_zones = false;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(format, Field{"format"});
    visit(directed, Field{"directed"});
    visit(weighted, Field{"weighted"});
    visit(weight_column, Field{"weight_column"});
    visit(invert_weights, Field{"invert_weights"});
    visit(min_weight, Field{"min_weight"});
    visit(header, Field{"header"});
    visit(largest_component, Field{"largest_component"});
    visit(drop_isolated, Field{"drop_isolated"});
    visit(columns, Field{"columns"});
    visit(sheet, Field{"sheet"});
    visit(merge_edges, Field{"merge_edges"});
    visit(drop_below, Field{"drop_below"});
    visit(decimal, Field{"decimal"});
    visit(delimiter, Field{"delimiter"});
    visit(skip_rows, Field{"skip_rows"});
    visit(encoding, Field{"encoding"});
    visit(direction_column, Field{"direction_column"});
    visit(reverse_weight_column, Field{"reverse_weight_column"});
    visit(abs_weights, Field{"abs_weights"});
    visit(without_node, Field{"without_node"});
    visit(without_nodes, Field{"without_nodes"});
    visit(without_edges, Field{"without_edges"});
    visit(zones, Field{"zones"});
    visit(through_zones, Field{"through_zones"});
  }
};

class Graph;

namespace detail {
struct GraphData;
BETWIXT_API Graph graph_from_edges(std::span<const Edge> edges, std::span<const std::int64_t> nodes,
                                   const Call& call);
BETWIXT_API Graph read_graph(const std::string& path, const Call& call);
}  // namespace detail

/// A simple graph: loops are dropped, and repeated edges keep the shortest length. Copies are
/// cheap, and it never changes.
class BETWIXT_API Graph {
 public:
  /// The graph of these edges. Its labels are the integers that the edges name, and those in
  /// `nodes`, which may have no edge.
  /// Errors: BadInput if it is weighted and a length is not finite and above 0, or if there are too
  /// many nodes for 32-bit numbers.
  /// Time: O((n + m) log n), where m includes repeats.
  BETWIXT_LOCAL static Graph from_edges(std::span<const Edge> edges,
                                        const GraphOptions& options = {},
                                        std::span<const std::int64_t> nodes = {}) {
    return detail::graph_from_edges(edges, nodes, detail::call_with(options, {}));
  }
  /// The graph in any file that the program reads. Its notes say how the file was understood.
  /// Errors: BadInput if the file cannot be opened or parsed, or an option is invalid. Cancelled if
  /// Context::cancelled is true at the start.
  /// Time: linear in the size of the file, plus O((n + m) log n).
  BETWIXT_LOCAL static Graph read(const std::string& path, const ReadOptions& options = {},
                                  const Context& context = {}) {
    return detail::read_graph(path, detail::call_with(options, context));
  }

  [[nodiscard]] std::size_t node_count() const;
  /// Without loops and repeats.
  [[nodiscard]] std::size_t edge_count() const;
  [[nodiscard]] bool directed() const;
  [[nodiscard]] bool weighted() const;

  /// A node's label, and its name, which is empty unless the file gave one. Both throw
  /// std::out_of_range if there is no such node.
  [[nodiscard]] std::string label(std::size_t node) const;
  [[nodiscard]] std::string name(std::size_t node) const;
  /// The node that has this label, if any. Time: O(log n).
  [[nodiscard]] std::optional<Node> find(std::string_view label) const;

  /// Each edge's two nodes and its length, in the order of edge scores. Time: O(n + m).
  [[nodiscard]] std::vector<std::pair<Node, Node>> edges() const;
  [[nodiscard]] std::vector<double> lengths() const;
  /// The nodes at which paths may start and end, but which they may not pass. Time: O(n).
  [[nodiscard]] std::vector<Node> zones() const;

  /// For the library itself.
  explicit Graph(std::shared_ptr<const detail::GraphData> data) : data_(std::move(data)) {}
  [[nodiscard]] const detail::GraphData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::GraphData> data_;
};

}  // namespace betwixt::v2
