#include "paths/swept_graph.hpp"

#include <cmath>

namespace betwixt {

SweptGraph::SweptGraph(const HeldGraph& held, const PreparedGraph& prepared, const ScoreMap& map,
                       const Needs& needs, const NodeSet& targets, const Context& context)
    : held_(held), prepared_(prepared), map_(map), counts_paths_(needs.stress) {
  if (!held.partitioned) return;
  context.require(held.own_arcs() * (held.graph.weighted ? 64 : 32), "preparing the graph");
  prepared_.graph = halo_.emplace(held, needs.reverse).graph();
  if (!targets) return;
  Buffer<double> weights(graph().nodes());
  for (const Node v : *targets) {
    const Node own = v - held.first_node();
    if (own < held.own_nodes()) weights[halo_->first_owned() + own] = 1;
  }
  prepared_.target_weights = std::move(weights);
}

Node SweptGraph::source(std::uint64_t index) const {
  const Node v = prepared_.sources.empty() ? static_cast<Node>(index) : prepared_.sources[index];
  if (!halo_) return v;
  const Node own = v - held_.first_node();
  return own < held_.own_nodes() ? halo_->first_owned() + own : no_node;
}

Shape SweptGraph::node_shape(Copies copies) const {
  if (!halo_) return {graph().nodes(), copies};
  return {graph().nodes(), copies, true, halo_->first_owned(), held_.own_nodes()};
}

Shape SweptGraph::arc_shape() const {
  if (!halo_) return {graph().arcs()};
  return {graph().arcs(), Copies::added, true, graph().offsets[halo_->first_owned()],
          held_.own_arcs()};
}

Buffer<double> SweptGraph::node_scores(const Sum<double>& sums, double scale,
                                       double fraction) const {
  if (halo_) return scaled(Buffer<double>(sums.counted()), scale / fraction);
  return scaled(map_.node_scores(prepared_, sums.counted(), 1 / fraction), scale);
}

Buffer<double> SweptGraph::edge_scores(const Sum<double>& sums, double scale,
                                       double fraction) const {
  if (halo_) return scaled(edge_totals(held_, sums.counted()), scale / fraction);
  return scaled(map_.edge_scores(held_.graph, prepared_, sums.counted(), 1 / fraction), scale);
}

Buffer<double> SweptGraph::scaled(Buffer<double> scores, double scale) const {
  bool finite = true;
  for (double& score : scores) finite &= std::isfinite(score *= scale);
  if (held_.team.any(!finite)) refuse_overflow(counts_paths_);
  return scores;
}

void refuse_overflow(bool counts_paths) {
  if (counts_paths) {
    refuse(
        "stress cannot be represented: a node lies on more than 1.8e308 shortest paths. Use "
        "betweenness without `stress`, or limit the length of the paths");
  }
  refuse("the weights are so small that the inverse of a distance overflows; scale them up");
}

}  // namespace betwixt
