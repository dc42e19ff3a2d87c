// How the user wants a graph file read.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "io/text/text_stream.hpp"
#include "support/attributes.hpp"
#include "support/ranges.hpp"

namespace betwixt {

constexpr Range min_weight_range = Range::closed(1e-300, 1e300);
constexpr Range drop_below_range = Range::closed(-1e300, 1e300);

struct ReadOptions {
  std::string format;  ///< empty: by the name and the content
  std::optional<bool> directed;
  bool weighted = false;
  std::string weight_column;  ///< a name, or a number from 1
  bool invert_weights = false;
  double min_weight = 0;  ///< 0: none
  std::optional<bool> header;
  bool largest_component = false;
  bool drop_isolated = false;
  std::string columns;      ///< "A,B", as names or as numbers from 1
  std::string sheet;        ///< a name, or a number from 1
  std::string merge_edges;  ///< min, max, sum or count; empty: the shortest length stays
  std::optional<double> drop_below;
  std::string decimal;  ///< comma or point; empty: as the file shows
  TextOptions text;
  std::string direction_column;  ///< these two are as `weight_column`
  std::string reverse_weight_column;
  bool abs_weights = false;
  /// Each list is a file, or else labels as one row of CSV, with two labels for an edge.
  std::string without_nodes, without_node;
  std::string without_edges, without_edge;
  std::string zones, zone;
  bool through_zones = false;

  /// All but `weighted`, by the names that the library and the stored facts have for them.
  template <class Visitor>
  void each_field(const Visitor& visit) {
    visit("format", format);
    visit("directed", directed);
    visit("weight_column", weight_column);
    visit("invert_weights", invert_weights);
    visit("min_weight", min_weight);
    visit("header", header);
    visit("largest_component", largest_component);
    visit("drop_isolated", drop_isolated);
    visit("columns", columns);
    visit("sheet", sheet);
    visit("merge_edges", merge_edges);
    visit("drop_below", drop_below);
    visit("decimal", decimal);
    visit("encoding", text.encoding);
    visit("delimiter", text.delimiter);
    visit("skip_rows", text.skip_rows);
    visit("direction_column", direction_column);
    visit("reverse_weight_column", reverse_weight_column);
    visit("abs_weights", abs_weights);
    visit("without_nodes", without_nodes);
    visit("without_node", without_node);
    visit("without_edges", without_edges);
    visit("without_edge", without_edge);
    visit("zones", zones);
    visit("zone", zone);
    visit("through_zones", through_zones);
  }

  /// The lists that are files.
  [[nodiscard]] std::array<std::string, 3> files() const {
    return {without_nodes, without_edges, zones};
  }
  [[nodiscard]] bool has_lists() const {
    return !(without_nodes + without_node + without_edges + without_edge + zones + zone).empty();
  }
  /// The first option that names columns, as a message spells it; empty if none does.
  [[nodiscard]] std::string_view column_option() const;

  /// Turns `weighted` on where another option implies it, and refuses options that make no sense.
  void settle();
  /// The two parts of `columns`.
  [[nodiscard]] std::array<std::string, 2> node_columns() const;

  /// A result keeps these among the facts of its graph, so that the graph can be read again.
  void store(Attributes& facts) const;
  static ReadOptions stored(const Attributes& facts);
};

/// The advice on weights that were not used.
std::string how_to_use_weights();

}  // namespace betwixt
