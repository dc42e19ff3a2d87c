// How the user wants a graph file read.
#pragma once

#include <array>
#include <optional>
#include <string>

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
