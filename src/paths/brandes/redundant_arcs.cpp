#include "paths/brandes/redundant_arcs.hpp"

#include <atomic>
#include <numeric>

#include "graph/build.hpp"
#include "paths/brandes/plain_search.hpp"
#include "paths/brandes/search.hpp"
#include "support/parallel.hpp"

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
    keep_if([&](Node, Arc a) { return graph.lengths[a] < beyond; });
  }

  void drop_beaten_by_hub() {
    Node hub = 0;
    for (Node v = 0; v < graph.nodes(); ++v) hub = graph.degree(v) > graph.degree(hub) ? v : hub;
    PlainSearch from_hub(graph);
    PlainSearch to_hub(reversed(graph));
    // A path longer than the longest arc cannot beat any arc, so the searches stop there.
    const double longest = *std::max_element(graph.lengths.begin(), graph.lengths.end());
    side_by_side([&] { from_hub.run(hub, longest); }, [&] { to_hub.run(hub, longest); });
    keep_if([&](Node v, Arc a) {
      return graph.lengths[a] <= to_hub.distances[v] + from_hub.distances[graph.heads[a]] + margin_;
    });
  }

  void drop_beaten_by_two_arcs(double effort) {
    double pairs = 0;
    for (const Node head : graph.heads) pairs += graph.degree(head);
    if (pairs > effort) return;
    Buffer<bool> stays(graph.arcs());
    // Each task has a number for every node, and all of those take no more room than the lengths.
    const std::size_t tasks = std::clamp<Arc>(graph.arcs() / graph.nodes(), 1, parallel_threads());
    std::atomic<Arc> next = 0;
    parallel_tasks(tasks, [&](std::size_t) {
      constexpr Arc grain = 64;
      Buffer<double> least(graph.nodes());
      for (Arc first = 0; (first = next.fetch_add(grain)) < graph.nodes();) {
        for (auto v = static_cast<Node>(first); v < std::min<Arc>(first + grain, graph.nodes());
             ++v) {
          find_two_arc_paths(v, least);
          for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a)
            stays[a] = graph.lengths[a] <= least[graph.heads[a]] + margin_;
        }
      }
    });
    keep_if([&](Node, Arc a) { return stays[a]; });
  }

  Graph graph;
  Buffer<Arc> old_numbers;  ///< empty until an arc is dropped

 private:
  /// Leaves in `least` the length of the shortest one to each neighbour of v.
  void find_two_arc_paths(Node v, std::span<double> least) const {
    for (const Node w : graph.neighbours(v)) least[w] = no_cutoff;
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
      for (Arc b = graph.offsets[graph.heads[a]], end = graph.offsets[graph.heads[a] + 1]; b < end;
           ++b)
        least[graph.heads[b]] =
            std::min(least[graph.heads[b]], graph.lengths[a] + graph.lengths[b]);
      allow_interruption(1 + graph.degree(graph.heads[a]));
    }
  }

  /// Keeps the arcs for which stays(tail, arc) holds.
  template <class Test>
  void keep_if(const Test& stays) {
    Buffer<Arc> offsets(std::size_t{graph.nodes()} + 1);
    Buffer<Arc> kept =
        collect<Arc>(graph.nodes(), graph.grain(), [&](Node first, Node end, auto& list) {
          for (Node v = first; v < end; ++v) {
            const std::size_t before = list.size();
            for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
              if (stays(v, a)) list.push_back(a);
            }
            offsets[v + 1] = list.size() - before;
          }
        });
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    // Copy only if 1/16 of the arcs go. Never drop all: an empty old_numbers means "unchanged".
    if (kept.empty() || kept.size() > graph.arcs() - graph.arcs() / 16) return;
    Buffer<Node> heads(kept.size());
    Buffer<double> lengths(kept.size());
    parallel_for(kept.size(), light_grain, [&](Arc a) {
      heads[a] = graph.heads[kept[a]];
      lengths[a] = graph.lengths[kept[a]];
      if (!old_numbers.empty()) kept[a] = old_numbers[kept[a]];
    });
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
