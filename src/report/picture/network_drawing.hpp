// The picture of a network: all of it on a map where it has coordinates, and otherwise its top few
// hundred nodes.
#pragma once

#include "report/page.hpp"
#include "report/picture/network_figure.hpp"

namespace betwixt {

/// In about so many bytes at most. Without Graphviz and coordinates, the page says what it lacks.
void add_network_figure(Page& page, const NetworkFigure& network_figure, std::size_t bytes);

}  // namespace betwixt
