// AS-Brandes. Node v stops at the first pivot, in the order drawn, at which Σ δ_s(v) exceeds
// threshold × n. Its estimate is n × that sum / the pivots that it used.
//
// Bader, Kintali, Madduri and Mihail, "Approximating betweenness centrality", WAW (2007).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

std::unique_ptr<Measure> adaptive_estimate(const Setup& setup, bool normalize, double threshold);

}  // namespace betwixt
