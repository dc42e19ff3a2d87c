#include "paths/brandes/redundant_arcs.hpp"

#include <numeric>

#include "graph/build.hpp"
#include "paths/brandes/plain_search.hpp"
#include "paths/brandes/search.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

class Thinning {
 public:
  explicit Thinning(const Graph& whole)
      : graph(whole),
        // No path exceeds the sum of all lengths, so an arc that loses by this margin never ties.
        margin_(2 * tie_tolerance *
                std::accumulate(whole.lengths.begin(), whole.lengths.end(), 0.0)) {}

  void drop_beyond(double cutoff) {
    const double beyond = first_length_beyond(cutoff);
    keep_if([](Node) {}, [&](Node, Arc a) { return graph.lengths[a] < beyond; });
  }

  void drop_beaten_by_hub() {
    Node hub = 0;
    for (Node v = 0; v < graph.nodes(); ++v) hub = graph.degree(v) > graph.degree(hub) ? v : hub;
    PlainSearch from_hub(graph);
    PlainSearch to_hub(reversed(graph));
    // A path longer than the longest arc cannot beat any arc, so the searches stop there.
    const double longest = *std::max_element(graph.lengths.begin(), graph.lengths.end());
    from_hub.run(hub, longest);
    to_hub.run(hub, longest);
    keep_if([](Node) {},
            [&](Node v, Arc a) {
              return graph.lengths[a] <=
                     to_hub.distances[v] + from_hub.distances[graph.heads[a]] + margin_;
            });
  }

  void drop_beaten_by_two_arcs(double effort) {
    double pairs = 0;
    for (const Node head : graph.heads) pairs += graph.degree(head);
    if (pairs > effort) return;
    Buffer<double> least(graph.nodes());  // shortest two-arc paths; valid only at v's neighbours
    const auto look_from = [&](Node v) {
      for (const Node w : graph.neighbours(v)) least[w] = no_cutoff;
      for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
        for (Arc b = graph.offsets[graph.heads[a]], end = graph.offsets[graph.heads[a] + 1];
             b < end; ++b)
          least[graph.heads[b]] =
              std::min(least[graph.heads[b]], graph.lengths[a] + graph.lengths[b]);
      }
    };
    keep_if(look_from,
            [&](Node, Arc a) { return graph.lengths[a] <= least[graph.heads[a]] + margin_; });
  }

  Graph graph;
  Buffer<Arc> old_numbers;  ///< empty until an arc is dropped

 private:
  /// Keeps the arcs for which stays(tail, arc) holds. Calls start(tail) before each node's arcs.
  template <class Start, class Test>
  void keep_if(const Start& start, const Test& stays) {
    Buffer<Arc> offsets(std::size_t{graph.nodes()} + 1);
    Buffer<Arc> kept;
    for (Node v = 0; v < graph.nodes(); ++v) {
      allow_interruption(1 + graph.degree(v));
      start(v);
      for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
        if (stays(v, a)) kept.push_back(a);
      }
      offsets[v + 1] = kept.size();
    }
    // Copy only if 1/16 of the arcs go. Never drop all: an empty old_numbers means "unchanged".
    if (kept.empty() || kept.size() > graph.arcs() - graph.arcs() / 16) return;
    Buffer<Node> heads(kept.size());
    Buffer<double> lengths(kept.size());
    for (Arc a = 0; a < kept.size(); ++a) {
      heads[a] = graph.heads[kept[a]];
      lengths[a] = graph.lengths[kept[a]];
      if (!old_numbers.empty()) kept[a] = old_numbers[kept[a]];
    }
    old_numbers = std::move(kept);
    graph = {true, true, std::move(offsets), std::move(heads), std::move(lengths)};
  }

  double margin_;
};

}  // namespace

Buffer<Arc> drop_redundant_arcs(Graph& graph, double cutoff, double effort) {
  assert(graph.weighted);
  if (graph.arcs() == 0) return {};
  Thinning thinning(graph);
  if (cutoff != no_cutoff) thinning.drop_beyond(cutoff);
  thinning.drop_beaten_by_hub();
  thinning.drop_beaten_by_two_arcs(effort);
  graph = thinning.graph;
  return std::move(thinning.old_numbers);
}

}  // namespace betwixt
