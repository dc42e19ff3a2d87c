// Where the places of a scene are in its picture, and the shortest ways to write shapes there.
#pragma once

#include <array>
#include <string>

#include "graph/build.hpp"

namespace betwixt {

using Point = std::array<double, 2>;

/// Whole numbers are enough, since a picture is shown at a third of this size. y goes down.
using Pixel = std::array<int, 2>;

class Canvas {
 public:
  static constexpr int width = 2000;
  static constexpr int margin = 50;

  /// The places must outlive it. `top` is the room above them.
  Canvas(std::span<const Point> places, int top);

  [[nodiscard]] int bottom() const { return bottom_; }
  [[nodiscard]] bool has(Node v) const;
  [[nodiscard]] bool has(Edge edge) const { return has(edge.tail) && has(edge.head); }
  [[nodiscard]] Pixel at(Node v) const;

  /// For the `d` of a path.
  [[nodiscard]] std::string stroke(Edge edge) const;
  /// A grey path in at most so many bytes: the edges if they fit, and otherwise the cells that they
  /// cross, on the finest grid that does.
  [[nodiscard]] std::string silhouette(std::span<const Edge> edges, double line_width,
                                       std::size_t bytes) const;

 private:
  [[nodiscard]] std::string crossed_cells(std::span<const Edge> edges, int cell) const;

  std::span<const Point> places_;
  Point low_{};
  Point high_{};
  double scale_ = 1;
  Point corner_{};
  int bottom_ = 0;
};

}  // namespace betwixt
