// Repeatedly removes the node of highest betweenness, and tracks the size of the largest (weak)
// component. Holme, Kim, Yoon and Han, Phys. Rev. E 65, 056109 (2002).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::AttackOptions;

AttackOptions resolve(AttackOptions options, const GraphFacts& facts, const Notes& notes);
Work work_of(const AttackOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const AttackOptions& options, const Setup& setup);

}  // namespace betwixt
