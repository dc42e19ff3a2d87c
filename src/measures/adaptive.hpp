// AS-Brandes. Pivots are taken in the order drawn. A node v stops taking them once its dependency Σ
// δ_s(v) exceeds threshold × n. Its estimate is n × Σ δ_s(v) / (the number of pivots taken).
//
// Bader, Kintali, Madduri and Mihail, "Approximating betweenness centrality", WAW (2007).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

std::unique_ptr<Measure> adaptive_estimate(const Setup& setup, bool normalize, double threshold);

}  // namespace betwixt
