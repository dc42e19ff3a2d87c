// Chooses among the methods that estimate betweenness from a sample of sources or of paths.
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::SampleOptions;

void check(const SampleOptions& options, const GraphKind& kind);
SampleOptions resolve(SampleOptions options, const GraphFacts& facts, const Notes& notes);
void add_derived(const SampleOptions& options, const GraphFacts& facts, Attributes& values);
Work work_of(const SampleOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const SampleOptions& options, const Setup& setup);

}  // namespace betwixt
