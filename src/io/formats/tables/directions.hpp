// The columns of an edge list that say which way each edge goes.
#pragma once

#include "io/formats/graph_builder.hpp"
#include "io/formats/tables/headed_table.hpp"

namespace betwixt {

constexpr std::size_t no_column = SIZE_MAX;

enum class RowDirection : std::uint8_t { forward, both, backward, invalid };

/// A cell of `direction_column`, or of GMNS's column named directed.
RowDirection parse_direction(std::string_view cell);
/// A cell of Gephi's column named Type.
EdgeDirection parse_edge_type(std::string_view cell);

struct DirectionColumns {
  /// By the options, or else by the names directed and Type.
  DirectionColumns(const GraphBuilder& builder, const HeadedTable& table, EndColumns ends);
  DirectionColumns() = default;

  /// Whether the column is read as directions or as reverse weights. Gephi's may hold anything.
  [[nodiscard]] bool uses(std::size_t column) const {
    return column == reverse_weight || (column == direction && !is_edge_type);
  }
  /// Warns of any other column that seems to hold directions, or the weights of reverse arcs.
  void doubt_others(GraphBuilder& builder, const HeadedTable& table, EndColumns ends,
                    std::size_t weight) const;

  std::size_t direction = no_column;
  bool is_edge_type = false;  ///< `direction` is Gephi's column
  std::size_t reverse_weight = no_column;
};

}  // namespace betwixt
