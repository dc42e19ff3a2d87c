// Betweenness and stress by dissection. The sums c of brandes/passes.hpp flow back over the
// shortcuts that gave the labels, and each shortcut's credit is unpacked to its nodes and arcs.
//
// A lane's sums are those of one source of weight 1, and its weight x multiplies its credit. Let P
// be a lane's count of paths on a cell's boundary. A lane l that is merged into a lane m has a
// share g in it, which is 1 unless there is a decay. Then:
//
//                      x(m) is the sum of         l gets back the sums of m, times
//     betweenness      x(l) × g                   g × P(m) / P(l)
//     stress           x(l) × g × P(l) / P(m)     g
#pragma once

#include "paths/methods/dissection/dissection.hpp"

namespace betwixt {

DissectionKind dissection_of_dependencies(bool stress, Simd simd);

}  // namespace betwixt
