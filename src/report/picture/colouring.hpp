// Colours for more communities than there are colours.
#pragma once

#include "report/picture/network_figure.hpp"

namespace betwixt {

/// By community. The largest have one each. Any other takes the one to which it has the fewest
/// edges, so that neighbours do not pass for one.
std::vector<std::size_t> colour_communities(const NetworkFigure& network_figure);

}  // namespace betwixt
