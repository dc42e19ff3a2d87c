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
      : sources_(sources),
        states_(nodes),
        depths_((sources.size() / max_lanes + 1) * tiles_in_a_batch) {
    for (Node i = 0; i < sources.size(); ++i) {
      distinct_sources += states_[sources[i]].place == 0 ? 1 : 0;
      states_[sources[i]].place = i + 1;
    }
  }

  /// Adds one target, from a search `back` from it.
  void add(const PlainSearch& back) {
    std::vector<Node> touched;
    for (const Node v : back.reached) {
      const Node next = back.parents[v];
      State& state = states_[v];
      const bool turns_back = (v < next) != (next < back.parents[next]);
      state.hops = v == next ? 0 : states_[next].hops + 1;
      state.turns = v == next ? 0 : states_[next].turns + (turns_back ? 1 : 0);
      if (state.place == 0) continue;
      Depths& depths = depths_[(state.place - 1) / tile_lanes];
      if (depths.none()) touched.push_back((state.place - 1) / max_lanes);
      depths.set(state.hops % depths.size());
      ++pairs;
      hops += state.hops;
      turns += state.turns;
    }
    std::erase_if(touched, [&](Node batch) { return !count_visits(batch); });
    for (std::size_t i = 0; i < touched.size(); i += 1 + touched.size() / 16)
      count_shared_steps(touched[i], back);
  }

  double distinct_sources = 0;
  double pairs = 0;
  double hops = 0;
  double turns = 0;
  double rows = 0;
  double visits = 0;
  double tile_visits = 0;
  /// For some of the batches: the arcs on their paths to a target, and the different ones of those.
  double steps = 0;
  double distinct_steps = 0;

 private:
  /// The depths at which some sources come to a target, modulo its size.
  using Depths = std::bitset<256>;
  static constexpr std::size_t tiles_in_a_batch = max_lanes / tile_lanes;

  struct State {
    Node place;  ///< among the sources, from 1; 0 for any other node
    Node hops;   ///< on its path to the target
    Node turns;
    Node walk;  ///< the last call of count_shared_steps() that passed it
  };

  /// Clears the batch's depths. Returns false if that had been done.
  bool count_visits(Node batch) {
    Depths of_batch;
    for (Depths& of_tile : std::span(depths_).subspan(batch * tiles_in_a_batch, tiles_in_a_batch)) {
      tile_visits += static_cast<double>(of_tile.count());
      of_batch |= std::exchange(of_tile, {});
    }
    visits += static_cast<double>(of_batch.count());
    rows += of_batch.any() ? 1 : 0;
    return of_batch.any();
  }

  void count_shared_steps(Node batch, const PlainSearch& back) {
    ++walks_;
    const std::span<const Node> later = sources_.subspan(std::size_t{batch} * max_lanes);
    for (Node v : later.first(std::min<std::size_t>(later.size(), max_lanes))) {
      if (back.distances[v] == no_cutoff) continue;
      steps += states_[v].hops + 1;
      for (; std::exchange(states_[v].walk, walks_) != walks_; v = back.parents[v])
        ++distinct_steps;
    }
  }

  std::span<const Node> sources_;
  Buffer<State> states_;        ///< by node
  std::vector<Depths> depths_;  ///< by tile, and empty between targets
  Node walks_ = 0;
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
  turns = arrivals.turns / arrivals.pairs;
  lanes_per_step = arrivals.steps / arrivals.distinct_steps;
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
  turns = 1 + hops / 4;
  degree = arcs / std::max(nodes, 1.0);
  const double batch = std::clamp<double>(sources, 1, max_lanes);
  const double depths = std::max(1.0, near ? std::sqrt(hops) : hops);
  lanes_per_row = batch;
  lanes_per_step = std::min(batch, near ? 2 + hops / 5 : 2);
  lanes_per_visit = std::max(1.0, batch / depths);
  lanes_per_tile_visit = std::max(1.0, std::min<double>(batch, tile_lanes) / depths);
}

bool is_spatial(const Graph& graph) {
  return widest_level({graph, graph.directed ? reversed({true, false, graph.offsets, graph.heads})
                                             : Graph()}) < 0.125;
}

}  // namespace betwixt
