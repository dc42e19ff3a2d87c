// ERW-Kpath and WERW-Kpath: walks of up to κ steps that repeat no edge.
//
//     score = 1/m + β × the times that the edge was used, averaged over the repeats
//
// De Meo, Ferrara, Fiumara and Ricciardello, "A novel measure of edge centrality in social
// networks", Knowledge-Based Systems 30 (2012).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::EdgeKpathOptions;

void check(const EdgeKpathOptions& options, const GraphKind& kind);
EdgeKpathOptions resolve(EdgeKpathOptions options, const GraphFacts& facts, const Notes& notes);
Work work_of(const EdgeKpathOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const EdgeKpathOptions& options, const Setup& setup);

}  // namespace betwixt
