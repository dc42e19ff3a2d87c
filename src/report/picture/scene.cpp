#include "report/picture/scene.hpp"

#include <fmt/core.h>

#include <cfloat>
#include <cmath>
#include <map>
#include <set>
#include <string>

#include "report/figure.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace betwixt {
namespace {

/// Whole numbers are enough, since a picture is shown at a third of this size. y goes down.
using Pixel = std::array<int, 2>;

/// Where the places of a scene are in its picture, and the shortest ways to write shapes there.
class Canvas {
 public:
  static constexpr int width = 2000;
  static constexpr int margin = 50;

  /// The places must outlive it. `top` is the room above them.
  Canvas(std::span<const Point> places, int top)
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

  [[nodiscard]] int bottom() const { return bottom_; }
  [[nodiscard]] bool has(Node v) const { return !std::isnan(places_[v][0]); }

  [[nodiscard]] bool has(Edge edge) const { return has(edge.tail) && has(edge.head); }

  [[nodiscard]] Pixel at(Node v) const {
    return {static_cast<int>(std::lround(corner_[0] + scale_ * (places_[v][0] - low_[0]))),
            static_cast<int>(std::lround(corner_[1] + scale_ * (high_[1] - places_[v][1])))};
  }

  /// For the `d` of a path.
  [[nodiscard]] std::string stroke(Edge edge) const {
    const Pixel from = at(edge.tail);
    const Pixel to = at(edge.head);
    return fmt::format("M{} {}l{} {}", from[0], from[1], to[0] - from[0], to[1] - from[1]);
  }

  /// A grey path in at most so many bytes: the edges if they fit, and otherwise the cells that they
  /// cross, on the finest grid that does.
  [[nodiscard]] std::string silhouette(std::span<const Edge> edges, double line_width,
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

 private:
  [[nodiscard]] std::string crossed_cells(std::span<const Edge> edges, int cell) const {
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

  std::span<const Point> places_;
  Point low_{};
  Point high_{};
  double scale_ = 1;
  Point corner_{};
  int bottom_ = 0;
};

constexpr int font_size = 38;
constexpr int shades = 16;
constexpr std::size_t longest_name = 40;

constexpr std::string_view scene_style =
    "<style>.node circle,.link{pointer-events:all}"
    ".node text{fill:#000;font-weight:bold;pointer-events:none}"
    ".node:hover text{display:block}.node:hover circle{stroke:#000;stroke-width:5}"
    ".link{stroke-width:14}.link:hover{stroke:#0072b2}"
    ".node "
    "text,.named{paint-order:stroke;stroke:#fff;stroke-width:9;stroke-linejoin:round}</style>";

/// From sand to a dark red, darker all the way, so that it also reads in grey.
std::string colour_on_scale(double shade) {
  constexpr std::array<std::array<double, 3>, 5> stops = {
      {{238, 212, 160}, {245, 160, 75}, {222, 70, 35}, {150, 10, 20}, {60, 0, 20}}};
  const double place = std::clamp(shade, 0.0, 1.0) * (stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  std::string colour = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    colour += fmt::format("{:02x}", std::lround(std::lerp(stops.at(below).at(channel),
                                                          stops.at(below + 1).at(channel),
                                                          place - static_cast<double>(below))));
  }
  return colour;
}

int text_width(const std::string& text) {
  return static_cast<int>(display_width(text)) * font_size * 6 / 10;
}

class SvgWriter {
 public:
  SvgWriter(const Scene& scene, std::size_t bytes)
      : scene_(scene),
        bytes_(bytes),
        title_(wrapped(scene.title, 84, 2)),
        canvas_(scene.places, 50 + 48 * static_cast<int>(title_.size())),
        // The more there is to draw, the finer.
        line_width_(std::clamp(
            110 / std::sqrt(
                      static_cast<double>(std::max(scene.lines.size(), scene.backdrop.size())) + 1),
            1.6, 3.5)),
        radius_(std::clamp(
            190 / std::sqrt(static_cast<double>(scene.backdrop.empty() ? scene.dots.size()
                                                                       : scene.places.size()) +
                            1),
            5.0, 17.0)) {}

  Drawing paint() {
    Drawing drawing;
    const std::string lines = paint_lines(drawing.lines);
    const std::string backdrop = drawing.lines < scene_.backdrop.size()
                                     ? canvas_.silhouette(scene_.backdrop, line_width_, bytes_ / 4)
                                     : "";
    const std::string targets =
        paint_targets(drawing.dots, left_of(bytes_ * 9 / 10, lines.size() + backdrop.size()));
    int height = canvas_.bottom();
    const std::string legend = scene_.has_groups ? paint_groups(height) : paint_scale(height);
    std::string svg = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" font-family="sans-serif" )"
        R"(font-size="{2}">{3}<rect width="{0}" height="{1}" fill="#fff"/>)",
        Canvas::width, height, font_size, scene_style);
    for (int y = 48; const std::string& line : title_)
      svg += text_at({Canvas::width / 2, std::exchange(y, y + 48)}, line, "middle");
    svg += fmt::format(R"(<g fill="none" stroke-linecap="round">{}{}{}</g>)", backdrop, lines,
                       paint_dots(std::min(scene_.dots.size(), scene_.seen)));
    // Also a program that knows no styles must leave these unseen.
    drawing.svg =
        fmt::format(R"({}{}{}<g fill="none">{}{}</g></svg>)", svg, paint_names(scene_.dots.size()),
                    legend, paint_links(drawing.lines), targets);
    return drawing;
  }

 private:
  /// One of the few colours, or −1 for grey.
  [[nodiscard]] int class_of(double shade) const {
    if (shade == Scene::plain) return -1;
    return scene_.has_groups ? static_cast<int>(shade)
                             : static_cast<int>(std::lround(shade * shades));
  }

  [[nodiscard]] std::string colour_of(int kind) const {
    // Okabe and Ito's colours, and six of Paul Tol's.
    constexpr std::array<const char*, group_colours> colours = {
        "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
        "#332288", "#999933", "#882255", "#44aa99", "#aa4499", "#117733"};
    if (kind < 0) return "#b8b8b8";
    return scene_.has_groups ? colours.at(static_cast<std::size_t>(kind))
                             : colour_on_scale(static_cast<double>(kind) / shades);
  }

  [[nodiscard]] int radius_of(const Scene::Dot& dot) const {
    return static_cast<int>(std::lround(radius_ * 0.8 + dot.size * (8 + radius_ * 0.6)));
  }

  static std::string text_at(Pixel place, const std::string& text, std::string_view anchor,
                             std::string_view more = "") {
    return fmt::format(R"(<text x="{}" y="{}" text-anchor="{}"{}>{}</text>)", place[0], place[1],
                       anchor, more, escape_markup(text));
  }

  /// Above its dot, and within the picture.
  [[nodiscard]] Pixel place_of_name(const Scene::Dot& dot, const std::string& name) const {
    const Pixel centre = canvas_.at(dot.node);
    const int half = std::min(text_width(name) / 2 + 10, Canvas::width / 2);
    return {std::clamp(centre[0], half, Canvas::width - half), centre[1] - radius_of(dot) - 12};
  }

  std::string paint_lines(std::size_t& count) const {
    std::map<int, std::string> paths;
    std::set<std::array<int, 4>> drawn;
    // Among very many, a line that is within a screen's pixel of another adds nothing.
    const int blur = scene_.lines.size() * 16 > bytes_ / 2 ? 4 : 1;
    for (std::size_t used = 0; count < scene_.lines.size() && used < bytes_ * 9 / 20; ++count) {
      const Scene::Line& line = scene_.lines[count];
      const auto [from, to] = std::minmax({canvas_.at(line.ends.tail), canvas_.at(line.ends.head)});
      if (!drawn.insert({from[0] / blur, from[1] / blur, to[0] / blur, to[1] / blur}).second)
        continue;
      const std::string stroke = canvas_.stroke(line.ends);
      paths[class_of(line.shade)] += stroke;
      used += stroke.size();
    }
    std::string markup;
    for (const auto& [kind, path] : paths) {
      const double bold = kind < 0            ? 0
                          : scene_.has_groups ? (scene_.backdrop.empty() ? 0 : 0.5)
                                              : static_cast<double>(kind) / shades;
      // Among dots, the lines of groups stand back.
      const bool pale = kind < 0 || (scene_.has_groups && scene_.seen > 0);
      markup += fmt::format(R"(<path stroke="{}" stroke-width="{:.2g}"{} d="{}"/>)",
                            colour_of(kind), line_width_ * (1 + bold) + 5 * bold * bold,
                            pale ? R"( opacity=".65")" : "", path);
    }
    return markup;
  }

  /// A stroke of no length is a disc. A white one below parts it from its neighbours.
  [[nodiscard]] std::string paint_dots(std::size_t count) const {
    std::map<std::pair<int, int>, std::string> paths;
    for (const Scene::Dot& dot : std::span(scene_.dots).first(count)) {
      const Pixel centre = canvas_.at(dot.node);
      paths[{radius_of(dot), class_of(dot.shade)}] += fmt::format("M{} {}h0", centre[0], centre[1]);
    }
    std::string markup;
    for (const auto& [kind, path] : paths) {
      if (radius_ > 6)
        markup += fmt::format(R"(<path stroke="#fff" stroke-width="{}" d="{}"/>)",
                              2 * kind.first + 5, path);
      markup += fmt::format(R"(<path stroke="{}" stroke-width="{}" d="{}"/>)",
                            colour_of(kind.second), 2 * kind.first, path);
    }
    return markup;
  }

  /// The first few, where they do not cover one another.
  [[nodiscard]] std::string paint_names(std::size_t count) const {
    std::string markup;
    std::vector<std::pair<Pixel, int>> taken;
    for (const Scene::Dot& dot : std::span(scene_.dots).first(std::min(count, scene_.named))) {
      const std::string name = shortened(scene_.name(dot.node), 22);
      const Pixel place = place_of_name(dot, name);
      const int half = text_width(name) / 2;
      const auto covers = [&](const auto& other) {
        return std::abs(other.first[0] - place[0]) < other.second + half + 12 &&
               std::abs(other.first[1] - place[1]) < font_size + 4;
      };
      if (dot.shade == Scene::plain || std::ranges::any_of(taken, covers)) continue;
      taken.emplace_back(place, half);
      markup += text_at(place, name, "middle", R"( class="named")");
    }
    return markup;
  }

  /// Unseen until the pointer is on one. They lie above all else, the most important on top.
  std::string paint_targets(std::size_t& count, std::size_t bytes) const {
    std::vector<std::string> targets;
    for (std::size_t used = 0; count < scene_.dots.size() && used < bytes; ++count) {
      const Scene::Dot& dot = scene_.dots[count];
      const Pixel centre = canvas_.at(dot.node);
      const std::string name = shortened(scene_.name(dot.node), longest_name);
      targets.push_back(
          fmt::format(R"(<g class="node"><title>{}</title><circle cx="{}" cy="{}" r="{}"/>{}</g>)",
                      escape_markup(name + ": " + scene_.about_node(dot.node)), centre[0],
                      centre[1], std::max(radius_of(dot) + 2, 10),
                      text_at(place_of_name(dot, name), name, "middle", R"( display="none")")));
      // With those of its dot.
      used += targets.back().size() + (count < scene_.seen ? 24 : 0);
    }
    std::ranges::reverse(targets);
    return join(targets, "\n");
  }

  [[nodiscard]] std::string paint_links(std::size_t count) const {
    std::string markup;
    for (std::size_t i = 0;
         i < std::min<std::size_t>(count, 100) && scene_.about_line && markup.size() < bytes_ / 40;
         ++i) {
      const Edge ends = scene_.lines[i].ends;
      markup +=
          fmt::format(R"(<path class="link" d="{}"><title>{}</title></path>)", canvas_.stroke(ends),
                      escape_markup(fmt::format(
                          "{} – {}: {}", shortened(scene_.name(ends.tail), longest_name),
                          shortened(scene_.name(ends.head), longest_name), scene_.about_line(i))));
    }
    return markup;
  }

  /// These two move `y` down past what they add.
  std::string paint_scale(int& y) const {
    if (scene_.marks.empty()) return "";
    constexpr int step = 56;
    constexpr int left = (Canvas::width - step * (shades + 1)) / 2;
    std::string markup =
        text_at({Canvas::width / 2, y + 30}, shortened(scene_.legend, 84), "middle");
    for (int kind = 0; kind <= shades; ++kind) {
      markup += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="26" fill="{}"/>)",
                            left + kind * step, y + 50, step + 1, colour_of(kind));
    }
    const int last = std::max(static_cast<int>(scene_.marks.size()) - 1, 1);
    for (int i = scene_.marks.size() == 1 ? 1 : 0; const std::string& mark : scene_.marks)
      markup += text_at({left + step / 2 + i++ * step * shades / last, y + 118}, mark, "middle");
    y += 140;
    return markup;
  }

  std::string paint_groups(int& y) const {
    std::string markup = text_at({Canvas::width / 2, y += 30}, scene_.legend, "middle");
    const int count = static_cast<int>(scene_.marks.size());
    constexpr int step = 320;
    for (int kind = 0; const std::string& mark : scene_.marks) {
      const int x = (Canvas::width - step * std::min(count, 6)) / 2 + 40 + step * (kind % 6);
      y += kind % 6 == 0 ? 54 : 0;
      markup += fmt::format(R"(<circle cx="{}" cy="{}" r="15" fill="{}"/>)", x, y - 13,
                            colour_of(kind++));
      markup += text_at({x + 28, y}, mark, "start");
    }
    y += 30;
    return markup;
  }

  const Scene& scene_;
  std::size_t bytes_;
  std::vector<std::string> title_;
  Canvas canvas_;
  double line_width_;
  double radius_;
};

}  // namespace

Drawing draw_scene(const Scene& scene, std::size_t bytes) {
  return SvgWriter(scene, bytes).paint();
}

}  // namespace betwixt
