// A picture of a network whose nodes have their places, as SVG of a limited size. It has no script:
// a style shows a node's name under the pointer.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "graph/build.hpp"

namespace betwixt {

using Point = std::array<double, 2>;

struct Scene {
  /// A shade from 0 to 1 on the scale, the number of a group's colour, or this for grey.
  static constexpr double plain = -1;

  struct Dot {
    Node node = 0;
    double shade = plain;
    double size = 0;  ///< from 0 to 1
  };
  struct Line {
    Edge ends{};
    double shade = plain;
  };

  std::string title;
  std::vector<Point> places;  ///< by node; y goes up, and NaN is nowhere
  /// The most important first. Where the bytes run out, the last lines and names are left out.
  std::vector<Dot> dots;
  std::vector<Line> lines;
  /// Of the dots, so many are seen and so many named. The rest show only under the pointer.
  std::size_t seen = SIZE_MAX;
  std::size_t named = 0;
  /// All the edges, for a grey background where `lines` lack some. It can be coarse.
  std::span<const Edge> backdrop;

  std::function<std::string(Node)> name;
  std::function<std::string(Node)> about_node;
  std::function<std::string(std::size_t line)> about_line;  ///< may be empty

  std::string legend;
  /// For groups, the first ones' names. Otherwise the values at even steps along the scale.
  std::vector<std::string> marks;
  bool has_groups = false;
};

constexpr std::size_t group_colours = 12;

struct Drawing {
  std::string svg;
  std::size_t dots = 0;  ///< that have their names under the pointer
  std::size_t lines = 0;
};

/// In about so many bytes at most.
Drawing draw_scene(const Scene& scene, std::size_t bytes);

}  // namespace betwixt
