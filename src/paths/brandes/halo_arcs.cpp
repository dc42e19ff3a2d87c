#include "paths/brandes/halo_arcs.hpp"

namespace betwixt {

void HaloArcs::mark(Halo& halo, const Dag& dag) {
  halo_ = &halo;
  dag_ = &dag;
  for (Side* const side : {&forward_, &backward_}) {
    side->inward.resize(dag.dag_arcs.size() / 64 + 2);
    side->outward.resize(dag.compact ? dag.reached.size() : halo.graph().nodes());
    for (const Node v : dag.reached) side->outward[dag.slot(v)] = 0;
  }
  for (std::size_t begin = 0; begin < dag.dag_arcs.size(); begin += 64) {
    std::uint64_t own_heads = 0;
    std::uint64_t own_tails = 0;
    for (std::size_t at = begin; at < std::min(begin + 64, dag.dag_arcs.size()); ++at) {
      const auto [tail, head] = dag.dag_arcs[at];
      const auto own_tail = static_cast<std::uint64_t>(halo.owns(dag.node(tail)));
      const auto own_head = static_cast<std::uint64_t>(halo.owns(dag.node(head)));
      own_tails |= own_tail << (at - begin);
      own_heads |= own_head << (at - begin);
      // flag − 1 is all ones for a ghost, and 0 for an owned node.
      forward_.outward[tail] |= dag.arc_lanes[at] & (own_head - 1);
      backward_.outward[head] |= dag.arc_lanes[at] & (own_tail - 1);
    }
    forward_.inward[begin / 64] = own_heads;
    backward_.inward[begin / 64] = own_tails;
  }
}

}  // namespace betwixt
