// Twins have the same neighbours, apart from each other. Swapping two maps the graph onto itself,
// so one node with a count of copies stands for them all. No shortest path passes through two
// twins, and the paths between twins have a closed form. With P the weight of the ordered pairs
// among c twins:
//
//     adjacent twins:  each edge between them gets P / (c × (c − 1) / 2)
//     others, with k neighbours:  each neighbour gets P / k, and each of their edges 2P / (c × k)
//
// Stress counts all k paths between non-adjacent twins, so the second line is multiplied by k.
//
// A twin's own score does not depend on its weight, but its edges' scores do. So the formulas for
// edges need twins of equal weight.
//
// Sariyüce, Saule, Kaya and Çatalyürek, "Shattering and compressing networks for betweenness
// centrality", SIAM International Conference on Data Mining (2013).
#pragma once

#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// Merges the twins of an undirected, unweighted graph, if more than one node in `one_in` has a
/// twin. `any_weights` also merges twins of unequal weight, and rules out edge scores. A class of
/// twins takes the place of its first node; saved sums of version 1 depend on that.
void merge_twins(Reducer& reducer, std::uint64_t one_in, bool any_weights = false);

}  // namespace betwixt
