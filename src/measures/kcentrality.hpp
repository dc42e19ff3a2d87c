// Betweenness, stress and closeness within distance k, scaled to estimate the normalised full
// measures. With r(v) the number of other nodes within distance k of v:
//
//     k_betweenness = normalised betweenness with cutoff k × n(n − 1) / Σ r(v), and k_stress alike
//
// Pfeffer and Carley, "k-Centralities: local approximations of global measures based on shortest
// paths", WWW Companion (2012).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::KcentralityOptions;

void check(const KcentralityOptions& options, const GraphKind& kind);
Work work_of(const KcentralityOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const KcentralityOptions& options, const Setup& setup);

}  // namespace betwixt
