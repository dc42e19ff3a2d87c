// Where a picture has its nodes: on a map, or where Graphviz puts them.
#pragma once

#include "graph/labels.hpp"
#include "report/picture/scene.hpp"

namespace betwixt {

struct Places {
  std::vector<Point> points;  ///< as in Scene
  std::string remark;         ///< sentences for the caption, each after a space
};

/// Nothing unless most nodes have coordinates, and those differ.
std::optional<Places> places_on_map(const Labels& labels);

struct LayoutEdge {
  Edge ends;
  double length = 1;
};

/// For the `chosen` of so many `nodes`. Graphviz sees only their numbers. Nothing if it is not
/// installed.
std::optional<Places> places_by_graphviz(Node nodes, std::span<const Node> chosen,
                                         std::span<const LayoutEdge> layout_edges);

}  // namespace betwixt
