// The sums of closeness by dissection. It counts no paths, and has no backward pass.
//
// A merged lane stands for sources of weights x, which are o farther than its leader. It keeps
// their moments M(k) = Σ x·o^k. At a node that is d from the leader:
//
//     Σ x·(d + o) = M(0)·d + M(1)        Σ x/(d + o) = Σ M(k)·(−1/d)^k / d
//
// The series is cut off, as in a multipole method. So lanes merge only while o is small beside d.
//
// Greengard and Rokhlin, "A fast algorithm for particle simulations", Journal of Computational
// Physics 73(2) (1987).
#pragma once

#include "paths/methods/dissection/dissection.hpp"

namespace betwixt {

DissectionKind dissection_of_distances(Simd simd);

}  // namespace betwixt
