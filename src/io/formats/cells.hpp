// The cells of a matrix that are edges. Its direction is known only when all have been read.
#pragma once

#include <functional>

#include "io/formats/graph_builder.hpp"

namespace betwixt {

class Cells {
 public:
  explicit Cells(GraphBuilder& builder) : builder_(builder) {}

  /// Whether a matrix may hold this text: a number, a blank, a cross or a missing value.
  static bool is_cell(std::string_view text);
  static bool is_cross(std::string_view text);

  /// Row by row, from 0. Zeros, blanks and missing values are no edges. Refuses other text.
  void add(Node row, Node column, std::string_view text);
  /// Gives each cell another row and column.
  void move(const std::function<Edge(Edge)>& place);

  /// For a triangle whose other half was left out, and not written as zeros.
  void forget_zeros() { has_zeros_ = {}; }

  using Label = std::function<std::string(Node)>;
  /// Adds the edges, where rows and columns are the same nodes. A symmetric matrix or a triangle
  /// is undirected, and the diagonal holds no edges. The caller declares the nodes.
  void finish_square(Node nodes, const Label& label);
  /// The same where the rows are one kind of node and the columns another.
  void finish_two_mode(const Label& row_label, const Label& column_label);

  /// For a square matrix. Both are true of an empty one.
  [[nodiscard]] bool is_symmetric() const { return first_unmatched() == nullptr; }
  [[nodiscard]] bool is_triangle() const;
  /// Whether the first `side` rows and columns hold an edge, and are symmetric.
  [[nodiscard]] bool has_symmetric_corner(Node side) const;
  [[nodiscard]] std::uint64_t size() const { return cells_.size(); }

 private:
  struct Cell {
    Edge place;
    double value;
    std::uint64_t text;  ///< its number in texts_
    std::uint64_t line;
  };

  [[nodiscard]] const Cell* first_unmatched() const;
  void add_edge(const Cell& cell, const std::string& tail, const std::string& head,
                EdgeDirection way);
  void warn_of_missing() const;

  GraphBuilder& builder_;
  Buffer<Cell> cells_;  ///< by row and column
  TextList texts_;
  std::uint64_t missing_ = 0;
  std::array<bool, 2> has_zeros_{};  ///< below the diagonal, and above it
};

}  // namespace betwixt
