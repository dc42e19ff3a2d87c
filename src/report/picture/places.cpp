#include "report/picture/places.hpp"

#include <numbers>
#include <sstream>

#include "report/outside_tool.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr Point nowhere = {NAN, NAN};

/// Where nearly all of the nodes lie along one axis.
struct Extent {
  double low = 0;
  double high = 0;

  explicit Extent(std::vector<double> values) {
    const auto edge = static_cast<std::ptrdiff_t>(values.size() / 100);
    std::ranges::nth_element(values, values.begin() + edge);
    low = values.begin()[edge];
    std::ranges::nth_element(values, values.end() - 1 - edge);
    high = values.end()[-1 - edge];
  }
  [[nodiscard]] double size() const { return high - low; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
};

}  // namespace

std::optional<Places> places_on_map(const Labels& labels) {
  Places places;
  std::array<std::vector<double>, 2> axes;
  for (Node v = 0; v < labels.size() && !labels.coordinates.empty(); ++v) {
    const Point point = labels.point(v).value_or(nowhere);
    const bool usable = std::abs(point[0]) < 1e100 && std::abs(point[1]) < 1e100;
    places.points.push_back(usable ? point : nowhere);
    for (std::size_t axis = 0; axis < 2 && usable; ++axis) axes.at(axis).push_back(point.at(axis));
  }
  if (2 * axes[0].size() <= labels.size()) return std::nullopt;
  const Extent x(std::move(axes[0]));
  const Extent y(std::move(axes[1]));
  const double size = std::max(x.size(), y.size());
  if (size == 0) return std::nullopt;

  // A few degrees across, and far from 0: few other coordinates look like that.
  const bool in_degrees = std::abs(x.middle()) <= 180 && std::abs(y.middle()) <= 80 && size <= 15 &&
                          std::abs(y.middle()) > 3 * size;
  if (in_degrees) places.remark += " The coordinates are taken as longitude and latitude.";
  const double narrowing = in_degrees ? std::cos(y.middle() * std::numbers::pi / 180) : 1;
  Node missing = 0;
  for (Point& point : places.points) {
    // One node at 0, 0 for want of a place must not shrink a city to a dot.
    if (!(std::abs(point[0] - x.middle()) <= 3 * size &&
          std::abs(point[1] - y.middle()) <= 3 * size)) {
      point = nowhere;
      ++missing;
    }
    point[0] *= narrowing;
  }
  if (missing > 0) {
    places.remark += fmt::format(" It lacks {} with no coordinates, or far from all the others.",
                                 counted(missing, "node"));
  }
  return places;
}

std::optional<Places> places_by_graphviz(Node nodes, std::span<const Node> chosen,
                                         std::span<const LayoutEdge> layout_edges) {
  std::string dot = "graph { pack=true; packmode=\"node\"; node [shape=point, width=.3];\n";
  for (const Node v : chosen) dot += fmt::format("{};\n", v);
  for (const auto& [ends, length] : layout_edges)
    dot += fmt::format("{} -- {} [len={:.1f}];\n", ends.tail, ends.head, length);
  const auto answer =
      OutsideTool{"neato", "-Tplain -oplaces graph.dot", {{"graph.dot", dot + "}\n"}}, "places"}
          .run();
  if (!answer) return std::nullopt;
  Places places{std::vector<Point>(nodes, nowhere), ""};
  std::istringstream lines(*answer);
  for (std::string line; std::getline(lines, line);) {
    const std::vector<std::string_view> parts = words(line);
    if (parts.size() < 4 || parts[0] != "node") continue;
    places.points.at(parse_count(parts[1]).value_or(nodes)) = {parse_real(parts[2]).value_or(NAN),
                                                               parse_real(parts[3]).value_or(NAN)};
  }
  for (const Node v : chosen) {
    if (!std::isfinite(places.points[v][0] + places.points[v][1]))
      fail("Graphviz gave no place for a node");
  }
  return places;
}

}  // namespace betwixt
