// Twins have the same neighbours, apart from each other. They see the same graph and are seen
// alike, so one node with a count of copies stands for them all. No shortest path passes two of
// them, and those between two of them have a closed form. With P the weight of the ordered pairs
// among c twins:
//
//     adjacent twins:  each edge between them earns P / (c × (c − 1) / 2)
//     others, with k neighbours:  each neighbour earns P / k, and each of their edges 2P / (c × k)
//
// Stress counts all k paths between two such twins, so those two are k times as much.
//
// What passes through a twin does not depend on its own weight. What its edges earn does, so those
// formulas hold for twins of one weight.
//
// Sariyüce, Saule, Kaya and Çatalyürek, "Shattering and compressing networks for betweenness
// centrality", SIAM International Conference on Data Mining (2013).
#pragma once

#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// For an undirected graph without lengths, if more than one node in `one_in` has a twin. Twins may
/// have `any_weights` only if edges are not scored. A class takes the place of its first node;
/// saved sums of version 1 depend on that.
void merge_twins(Reducer& reducer, std::uint64_t one_in, bool any_weights = false);

}  // namespace betwixt
