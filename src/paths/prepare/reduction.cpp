#include "paths/prepare/reduction.hpp"

#include "paths/prepare/balls.hpp"

namespace betwixt {
namespace {

Array<double> reordered(const Array<double>& values, std::span<const Node> order) {
  Buffer<double> result;
  if (!values.empty()) {
    for (const Node v : order) result.push_back(values[v]);
  }
  return result;
}

}  // namespace

Reduction::Reduction(WeightedNodes graph, Reductions reductions) {
  if (reductions.blocks) stages_.push_back(split_into_blocks(graph, reductions));
  if (reductions.twins) stages_.push_back(merge_twins(graph));
  std::erase(stages_, nullptr);
  const Buffer<Node> order = breadth_first_order(skeleton(graph.graph));
  places_ = places_in(order, graph.graph.nodes());
  reduced_ = {induced(graph.graph, order), reordered(graph.source_weights, order),
              reordered(graph.target_weights, order), reordered(graph.copies, order)};
}

Buffer<double> Reduction::node_scores(Buffer<double> reduced) const {
  Buffer<double> scores(places_.size());
  for (Node v = 0; v < places_.size(); ++v) scores[v] = reduced[places_[v]];
  for (std::size_t i = stages_.size(); i-- > 0;) scores = stages_[i]->node_scores(scores);
  return scores;
}

Buffer<double> Reduction::edge_scores(const Graph& original, const Graph& reduced,
                                      std::span<const double> arcs, double scale) const {
  Buffer<double> scores;
  scores.reserve(original.edges());
  original.each_edge([&](Node tail, Node head, Arc) {
    Stage::Image image{{tail, head}};
    for (const auto& stage : stages_) {
      const Stage::Image next = stage->image(image.edge);
      image = {next.edge, image.share * next.share, image.known + image.share * next.known};
      if (image.edge.tail == no_node) return scores.push_back(image.known);
    }
    const Node a = places_[image.edge.tail];
    const Node b = places_[image.edge.head];
    const double sum = arcs[reduced.arc(a, b)] + (reduced.directed ? 0 : arcs[reduced.arc(b, a)]);
    scores.push_back(image.known + image.share * scale * sum);
  });
  return scores;
}

}  // namespace betwixt
