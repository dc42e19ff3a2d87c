#include "paths/swept_graph.hpp"

#include <cmath>
#include "engine/preparing.hpp"
#include "graph/build.hpp"

namespace betwixt {

SweptGraph::SweptGraph(const HeldGraph& held, const PreparedGraph& prepared, const ScoreMap& map,
                       const Query& query, EndWeights weights, const Context& context)
    : zones_(held, context),
      held_(zones_.held()),
      user_weights_(std::move(weights)),
      prepared_(prepared),
      map_(map),
      counts_paths_(query.stress),
      reversed_(query.reverse) {
  assert(!(held.partitioned && query.reverse && query.edges));
  if (!held.partitioned) return;
  context.require(held_.own_arcs() * (held.graph.weighted ? 64 : 32), "preparing the graph");
  context.world.together([&] { prepared_.graph = halo_.emplace(held_, query.reverse).graph(); });
  context.replicate(user_weights_);
  take_weights(query.pivots ? EndWeights{prepared.source_weights, prepared.target_weights}
                            : EndWeights{zones_.spread(user_weights_.sources),
                                         zones_.spread(user_weights_.targets)});
}

void SweptGraph::take_weights(const EndWeights& weights) {
  prepared_.source_weights = weights.sources;
  prepared_.target_weights = weights.targets;
  if (!halo_ || weights.targets.empty()) return;
  Buffer<double> own(graph().nodes());
  std::copy_n(weights.targets.data() + held_.first_node(), held_.own_nodes(),
              own.data() + halo_->first_owned());
  prepared_.target_weights = std::move(own);
}

SweptGraph::SweptGraph(const SweptGraph& other, Array<Node> sources)
    : zones_(other.zones_),
      held_(other.held_),
      user_weights_(other.user_weights_),
      prepared_(other.prepared_),
      map_(other.map_),
      counts_paths_(other.counts_paths_),
      reversed_(other.reversed_) {
  prepared_.sources = std::move(sources);
  // Reversing the arcs does not change the ghosts, so the halo can be copied.
  if (other.halo_) halo_.emplace(*other.halo_, held_.team);
}

SweptGraph SweptGraph::mirror(Array<Node> sources, const EndWeights& weights, bool edges,
                              const Context& context) const {
  const PreparingThreads threads(context, held_);
  SweptGraph mirror(*this, std::move(sources));
  mirror.take_weights(weights);
  Graph& turned = mirror.prepared_.graph;
  const auto turn = [&] {
    turned = reversed(graph());
    Buffer<Arc> arcs;
    for (Node v = 0; edges && v < turned.nodes(); ++v) {
      for (const Node head : turned.neighbours(v)) arcs.push_back(graph().arc(head, v));
    }
    mirror.mirrored_arcs_ = std::move(arcs);
  };
  context.require(halo_ || makes_scores()
                      ? 16 * Arc{graph().nodes()} +
                            graph().arcs() * (4 + (edges ? 8 : 0) + (graph().weighted ? 8 : 0))
                      : 0,
                  "turning the arcs round");
  halo_ ? context.world.together(turn) : context.world.on_root(turn);
  if (halo_) return mirror;
  context.replicate(turned);
  context.replicate(mirror.mirrored_arcs_);
  return mirror;
}

Node SweptGraph::source(std::uint64_t index) const {
  const Node v = planned_source(index);
  if (!halo_) return v;
  const Node own = v - held_.first_node();
  return own < held_.own_nodes() ? halo_->first_owned() + own : no_node;
}

Destinations SweptGraph::destinations(Node origin) const {
  const Graph& trips = prepared_.trips;
  std::span<const Node> nodes = trips.neighbours(origin);
  if (halo_) {
    nodes = {std::ranges::lower_bound(nodes, held_.first_node()),
             std::ranges::lower_bound(nodes, held_.first_node() + held_.own_nodes())};
  }
  return {nodes, trips.lengths.data() + (nodes.data() - trips.heads.data()),
          halo_ ? halo_->first_owned() - held_.first_node() : 0};
}

Shape SweptGraph::node_shape(Copies copies) const {
  if (!halo_) return {graph().nodes(), copies};
  return {graph().nodes(), copies, true, halo_->first_owned(), held_.own_nodes()};
}

Shape SweptGraph::arc_shape() const {
  Shape shape{graph().arcs()};
  if (halo_)
    shape = {shape.size, Copies::added, true, graph().offsets[halo_->first_owned()],
             held_.own_arcs()};
  shape.shareable = true;
  return shape;
}

Buffer<double> SweptGraph::node_scores(const Sum<double>& sums, double scale, double fraction,
                                       PathEnds ends) const {
  if (halo_) return zones_.join_nodes(scaled(Buffer<double>(sums.counted()), scale / fraction));
  return zones_.join_nodes(
      scaled(map_.node_scores(prepared_, sums.counted(), 1 / fraction, ends), scale));
}

Buffer<double> SweptGraph::edge_scores(const Sum<double>& sums, double scale, double fraction,
                                       PathEnds ends) const {
  if (halo_) return zones_.join_edges(scaled(edge_totals(held_, sums.counted()), scale / fraction));
  const Graph swept = reversed_ ? reversed(held_.graph) : held_.graph;
  Buffer<double> scores =
      scaled(map_.edge_scores(swept, prepared_, sums.counted(), 1 / fraction, ends), scale);
  if (!reversed_ || !swept.directed) return zones_.join_edges(std::move(scores));
  Buffer<double> turned_back(scores.size());
  swept.each_edge(
      [&](Node tail, Node head, Arc a) { turned_back[held_.graph.arc(head, tail)] = scores[a]; });
  return zones_.join_edges(std::move(turned_back));
}

void SweptGraph::subtract_round_trips(std::span<double> scores,
                                      const std::function<double(const RoundTrip&)>& amount) const {
  const Node first = zones_.origin(held_.first_node());
  for (const auto [zone, length] : zones_.round_trips()) {
    const double counted = amount({length, user_weights_.mass(zone)});
    double& score = scores[zone - first];
    // Rounding must not stay behind in place of a 0.
    score = score - counted > 1e-11 * counted ? score - counted : 0;
  }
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
