// Repeatedly removes the edge of highest betweenness. The communities are the (weak) components at
// one step of this process. Girvan and Newman, PNAS 99, 7821 (2002).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::CommunitiesOptions;

CommunitiesOptions resolve(CommunitiesOptions options, const GraphFacts& facts, const Notes& notes);
Work work_of(const CommunitiesOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const CommunitiesOptions& options, const Setup& setup);

}  // namespace betwixt
