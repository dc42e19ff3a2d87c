#include "report/picture/canvas.hpp"

#include <fmt/core.h>

#include <cfloat>
#include <cmath>

namespace betwixt {

Canvas::Canvas(std::span<const Point> places, int top)
    : places_(places), low_{DBL_MAX, DBL_MAX}, high_{-DBL_MAX, -DBL_MAX} {
  for (const Point& place : places) {
    for (std::size_t axis = 0; axis < 2 && !std::isnan(place[0]); ++axis) {
      low_.at(axis) = std::min(low_.at(axis), place.at(axis));
      high_.at(axis) = std::max(high_.at(axis), place.at(axis));
    }
  }
  const Point room = {width - 2 * margin, 1900};
  const Point span = {std::max(high_[0] - low_[0], 0.0), std::max(high_[1] - low_[1], 0.0)};
  scale_ = std::min(room[0] / span[0], room[1] / span[1]);
  if (!std::isfinite(scale_)) scale_ = 0;
  corner_ = {(width - scale_ * span[0]) / 2, static_cast<double>(top + margin)};
  bottom_ = top + 2 * margin + static_cast<int>(scale_ * span[1]);
}

bool Canvas::has(Node v) const {
  return !std::isnan(places_[v][0]);
}

Pixel Canvas::at(Node v) const {
  return {static_cast<int>(std::lround(corner_[0] + scale_ * (places_[v][0] - low_[0]))),
          static_cast<int>(std::lround(corner_[1] + scale_ * (high_[1] - places_[v][1])))};
}

std::string Canvas::stroke(Edge edge) const {
  const Pixel from = at(edge.tail);
  const Pixel to = at(edge.head);
  return fmt::format("M{} {}l{} {}", from[0], from[1], to[0] - from[0], to[1] - from[1]);
}

std::string Canvas::silhouette(std::span<const Edge> edges, double line_width,
                               std::size_t bytes) const {
  std::string path;
  for (const Edge edge : edges) {
    if (has(edge)) path += stroke(edge);
    if (path.size() > bytes) break;
  }
  if (path.size() <= bytes)
    return fmt::format(R"(<path stroke="#c8c8c8" stroke-width="{:.2g}" d="{}"/>)", line_width,
                       path);
  for (int cell = 3; cell < width / 20; cell += cell / 2) {
    path = crossed_cells(edges, cell);
    if (path.size() > bytes) continue;
    return fmt::format(R"svg(<path stroke="#e2e2e2" stroke-width="1.1" stroke-linecap="butt" )svg"
                       R"svg(transform="scale({}) translate(0 .5)" d="{}"/>)svg",
                       cell, path);
  }
  return "";
}

std::string Canvas::crossed_cells(std::span<const Edge> edges, int cell) const {
  const auto cells = [&](int pixels) { return static_cast<std::size_t>(pixels / cell); };
  const std::size_t columns = cells(width) + 2;
  std::vector<bool> crossed(columns * (cells(bottom_) + 1));
  // Long edges soon cross every cell, so of those a part is enough.
  std::int64_t steps_left = 20'000'000;
  for (const Edge edge : edges) {
    if (!has(edge)) continue;
    const Pixel from = at(edge.tail);
    const Pixel to = at(edge.head);
    const int length = std::max(std::abs(to[0] - from[0]), std::abs(to[1] - from[1]));
    const int steps = steps_left > 0 ? length / cell + 1 : 1;
    steps_left -= steps - 1;
    for (int i = 0; i <= steps; ++i) {
      crossed[cells(from[1] + (to[1] - from[1]) * i / steps) * columns +
              cells(from[0] + (to[0] - from[0]) * i / steps)] = true;
    }
  }
  std::string path;
  // The last column is never crossed, so every run ends in its row.
  for (std::size_t first = 0, last_end = 0; first < crossed.size(); ++first) {
    if (!crossed[first]) continue;
    std::size_t end = first;
    while (crossed[end]) ++end;
    path += !path.empty() && last_end / columns == first / columns
                ? fmt::format("m{} 0h{}", first - last_end, end - first)
                : fmt::format("M{} {}h{}", first % columns, first / columns, end - first);
    first = last_end = end;
  }
  return path;
}

}  // namespace betwixt
