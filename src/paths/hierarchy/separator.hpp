// Finds a small set of nodes that cuts a graph in two.
#pragma once

#include "paths/hierarchy/bisection.hpp"

namespace betwixt {

/// The side of a separator's own nodes.
constexpr std::uint8_t in_separator = 2;

/// For a graph that bisect() takes. No edge joins side 0 and side 1.
Sides find_separator(const CoarseGraph& graph);

}  // namespace betwixt
