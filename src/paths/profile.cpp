#include "paths/profile.hpp"

#include <bitset>
#include <cmath>

#include "engine/units.hpp"
#include "graph/build.hpp"
#include "graph/ordering.hpp"
#include "paths/brandes/plain_search.hpp"

namespace betwixt {
namespace {

/// Counts how the batches of a run would come to some targets.
class Arrivals {
 public:
  Arrivals(Node nodes, std::span<const Node> sources)
      : positions_(nodes, no_node), depths_((sources.size() / max_lanes + 1) * tiles_in_a_batch) {
    for (Node i = 0; i < sources.size(); ++i) {
      distinct_sources += positions_[sources[i]] == no_node ? 1 : 0;
      positions_[sources[i]] = i;
    }
  }

  /// Adds one target, from a search `back` from it.
  void add(const PlainSearch& back) {
    std::vector<Node> batches;
    for (const Node v : back.reached) {
      if (positions_[v] == no_node) continue;
      Depths& depths = depths_[positions_[v] / tile_lanes];
      if (depths.none()) batches.push_back(positions_[v] / max_lanes);
      depths.set(back.hops[v] % depths.size());
      ++pairs;
      hops += back.hops[v];
    }
    for (const Node batch : batches) {
      Depths of_batch;
      for (Depths& of_tile :
           std::span(depths_).subspan(batch * tiles_in_a_batch, tiles_in_a_batch)) {
        tile_visits += static_cast<double>(of_tile.count());
        of_batch |= std::exchange(of_tile, {});
      }
      visits += static_cast<double>(of_batch.count());
      rows += of_batch.any() ? 1 : 0;
    }
  }

  double distinct_sources = 0;
  double pairs = 0;
  double hops = 0;
  double rows = 0;
  double visits = 0;
  double tile_visits = 0;

 private:
  /// The depths at which some sources come to a target, modulo its size.
  using Depths = std::bitset<256>;
  static constexpr std::size_t tiles_in_a_batch = max_lanes / tile_lanes;

  Buffer<Node> positions_;      ///< by node: its place among the sources
  std::vector<Depths> depths_;  ///< by tile, and empty between targets
};

/// The largest share of the nodes of the largest component that are equally many hops from one of
/// its nodes. The few great hubs are left out, since they would join all levels.
double widest_level(const UndirectedView& graph) {
  std::vector<bool> seen(graph.nodes());
  for (Node v = 0; v < graph.nodes(); ++v)
    seen[v] = graph.degree(v) * graph.degree(v) > graph.arcs();
  Buffer<Node> reached;
  const auto arrive = [&](Node v) {
    if (!seen[v]) reached.push_back(v);
    seen[v] = true;
    return true;
  };
  std::size_t largest = 0;
  double widest = 1;
  for (Node start = 0; start < graph.nodes() && 2 * largest < graph.nodes(); ++start) {
    reached.clear();
    arrive(start);
    std::size_t width = 0;
    for (std::size_t next = 0; next < reached.size();) {
      const std::size_t end = reached.size();
      width = std::max(width, end - next);
      for (; next < end; ++next) {
        graph.fetch_ahead(reached, next);
        graph.each_neighbour(reached[next], arrive);
      }
    }
    if (reached.size() <= largest) continue;
    largest = reached.size();
    widest = static_cast<double>(width) / static_cast<double>(largest);
  }
  return widest;
}

}  // namespace

void Profile::probe(const Graph& graph, std::span<const Node> ordered_sources, double cutoff) {
  const Graph backward = reversed(graph);
  PlainSearch back(backward);
  Arrivals arrivals(graph.nodes(), ordered_sources);
  const Units targets = Units::scattered(graph.nodes(), 1);
  double reached = 0;
  double scanned = 0;
  std::uint64_t searches = 0;
  // Small searches are cheap, and differ much: in an acyclic graph a few targets have most pairs.
  while (searches < std::min<Arc>(targets.count(), 512) && reached < 1.5 * nodes) {
    back.run(static_cast<Node>(targets.at(searches++)), cutoff);
    arrivals.add(back);
    reached += static_cast<double>(back.reached.size());
    for (const Node v : back.reached)
      scanned += weighted || back.distances[v] + 1 <= cutoff ? backward.degree(v) : 0;
  }
  if (arrivals.pairs == 0) return;
  reach = arrivals.pairs / (static_cast<double>(searches) * arrivals.distinct_sources);
  hops = arrivals.hops / arrivals.pairs;
  degree = scanned / reached;
  lanes_per_row = arrivals.pairs / arrivals.rows;
  lanes_per_visit = arrivals.pairs / arrivals.visits;
  lanes_per_tile_visit = arrivals.pairs / arrivals.tile_visits;
  if (!directed || weighted || cutoff != no_cutoff || arcs == 0) return;
  for (const Node v : peel_sinks(graph, backward)) dead_end_share += backward.degree(v) / arcs;
}

void Profile::assume(double mean_hops, bool near) {
  reach = 1;
  hops = mean_hops;
  degree = arcs / std::max(nodes, 1.0);
  const double batch = std::clamp<double>(sources, 1, max_lanes);
  const double depths = std::max(1.0, near ? std::sqrt(hops) : hops);
  lanes_per_row = batch;
  lanes_per_visit = std::max(1.0, batch / depths);
  lanes_per_tile_visit = std::max(1.0, std::min<double>(batch, tile_lanes) / depths);
}

bool is_spatial(const Graph& graph) {
  return widest_level({graph, graph.directed ? reversed({true, false, graph.offsets, graph.heads})
                                             : Graph()}) < 0.125;
}

}  // namespace betwixt
