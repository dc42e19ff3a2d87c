// RA-κpath. A node's score is the sum, over the other nodes s and the lengths up to κ, of the
// probability that a walk of that length from s, which repeats no node, passes it. From T walks:
//
//     score = n × credit / T, and κ times that for the paper's estimator
//     T = ⌈2κ² × n^(1 − 2α) × ln n⌉ keeps every error below n × κ × √(2 ln n / T), with probability
//     1 − 1/n²
//
// Credits are integers, so a seed gives the same bits on any ranks and threads. Kourtellis,
// Alahakoon, Simha, Iamnitchi and Tripathi, "Identifying high betweenness centrality nodes in large
// social networks", Social Network Analysis and Mining 3 (2013).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::KpathOptions;

void check(const KpathOptions& options, const GraphKind& kind);
KpathOptions resolve(KpathOptions options, const GraphFacts& facts, const Notes& notes);
void add_derived(const KpathOptions& options, const GraphFacts& facts, Attributes& values);
Work work_of(const KpathOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const KpathOptions& options, const Setup& setup);

}  // namespace betwixt
