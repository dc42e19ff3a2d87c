// Works out from its first lines how an edge list is laid out.
#pragma once

#include <cstdint>

#include "io/formats/tables/directions.hpp"

namespace betwixt {

struct EdgeLayout {
  Dialect dialect;
  std::uint64_t skipped_lines = 0;  ///< a title and a header
  std::size_t named_columns = 0;    ///< 0 without a header
  std::size_t source = 0;
  std::size_t target = 1;
  std::size_t weight = 2;
  DirectionColumns directions;
  bool has_row_ids = false;  ///< the first column holds numbers, and no nodes
  bool arrows = false;       ///< a -> b
  /// The names of the two node columns, if they cannot be labels. Joined files repeat their header.
  std::array<std::string, 2> end_names;
  /// A row with more fields than this may have a comma inside its weight.
  std::size_t usual_fields = no_column;
  /// Labels such as #tag would pass for comments. Where labels are text, a marked line with this
  /// many fields is an edge. 0 where there are no such lines.
  std::size_t marked_edge_fields = 0;

  [[nodiscard]] bool is_comment(std::string_view line) const;
};

/// Also tells the graph builder what was found, for its note.
EdgeLayout find_edge_layout(GraphBuilder& builder);

/// The first rows of the graph builder's file, split as its options ask.
TableSample sample_table(GraphBuilder& builder, std::size_t most_rows);

}  // namespace betwixt
