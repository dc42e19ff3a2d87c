// Twins have the same neighbours, apart from each other. They see the same graph and are seen
// alike, so one node with a count of copies stands for them all. No shortest path passes two of
// them, and those between two of them have a closed form. With p the ordered pairs that two twins
// stand for:
//
//     adjacent twins:  the edge between them earns p
//     others, c of them with k neighbours:  each of their edges earns (c − 1) × p / k,
//                                           and each neighbour c × (c − 1) / 2 × p / k
//
// Sariyüce, Saule, Kaya and Çatalyürek, "Shattering and compressing networks for betweenness
// centrality", SIAM International Conference on Data Mining (2013).
#pragma once

#include "paths/prepare/reduction.hpp"

namespace betwixt {

/// For an undirected graph without weights, if more than one node in `one_in` has a twin. A class
/// takes the place of its first node; saved sums of version 1 depend on that.
void merge_twins(Reduction& reduction, std::uint64_t one_in);

}  // namespace betwixt
