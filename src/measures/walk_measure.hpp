// What both κ-path measures have in common: units of sampled walks, and the exact form, in which a
// unit lists all the walks from one source.
#pragma once

#include "measures/definition.hpp"
#include "walks/walker.hpp"

namespace betwixt {

Work work_of_all_walks(const HeldGraph& held);

/// The exact form. Its one sum is the Enumeration's credit. Refuses a graph with too many walks.
std::unique_ptr<Measure> all_walks(const Setup& setup, Avoid rule, std::uint32_t kappa,
                                   std::function<Scores(std::span<const double>)> to_scores);

/// The work of the sampled forms: `walks` independent walks.
Work work_of_walks(const HeldGraph& held, std::uint64_t walks);

/// Collective. Walks run on the user's graph, without any preparation.
void replicate_unless_partitioned(HeldGraph& held, const Context& context);

/// Refuses a graph without nodes, and warns that walks do not heed zones.
void check_graph_for_walks(const GraphFacts& facts, const Notes& notes);

/// Refuses `exact` in the partitioned layout.
void check_all_walks(const GraphKind& kind);

}  // namespace betwixt
