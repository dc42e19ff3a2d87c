#include "paths/profile.hpp"

#include <bitset>
#include <cmath>

#include "engine/units.hpp"
#include "graph/breadth_first.hpp"
#include "graph/build.hpp"
#include "graph/ordering.hpp"
#include "paths/brandes/plain_search.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// Counts how the batches of a run would come to a target.
class Arrivals {
 public:
  /// Each count is over the sources that reach the target.
  struct Counts {
    double pairs = 0;
    double hops = 0;
    double turns = 0;
    double rows = 0;
    double visits = 0;
    double tile_visits = 0;
    /// For some of the batches: the arcs on their paths, and how many different arcs those are.
    double steps = 0;
    double distinct_steps = 0;
  };

  Arrivals(Node nodes, std::span<const Node> sources)
      : sources_(sources),
        states_(filled<State>(nodes)),
        depths_((sources.size() / max_lanes + 1) * tiles_in_a_batch) {
    for (Node i = 0; i < sources.size(); ++i) states_[sources[i]].place = i + 1;
  }

  /// For the target that the search `back` started from.
  Counts count(const PlainSearch& back) {
    Counts counts;
    std::vector<Node> batches;
    for (std::size_t i = 0; i < back.reached.size(); ++i) {
      const Node later = back.reached[std::min(i + 16, back.reached.size() - 1)];
      prefetch(&back.parents[later]);
      prefetch(&states_[later]);
      const Node v = back.reached[i];
      const Node next = back.parents[v];
      State& state = states_[v];
      allow_interruption(8);
      const bool turns_back = (v < next) != (next < back.parents[next]);
      state.hops = v == next ? 0 : states_[next].hops + 1;
      state.turns = v == next ? 0 : states_[next].turns + (turns_back ? 1 : 0);
      if (state.place == 0) continue;
      Depths& depths = depths_[(state.place - 1) / tile_lanes];
      if (depths.none()) batches.push_back((state.place - 1) / max_lanes);
      depths.set(state.hops % depths.size());
      ++counts.pairs;
      counts.hops += state.hops;
      counts.turns += state.turns;
    }
    std::erase_if(batches, [&](Node batch) { return !count_visits(batch, counts); });
    for (std::size_t i = 0; i < batches.size(); i += 1 + batches.size() / 16)
      count_steps(batches[i], back, counts);
    return counts;
  }

 private:
  /// The depths at which some sources come to a target, modulo its size.
  using Depths = std::bitset<256>;
  static constexpr std::size_t tiles_in_a_batch = max_lanes / tile_lanes;

  struct State {
    Node place;  ///< among the sources, from 1; 0 for any other node
    Node hops;   ///< on its path to the target
    Node turns;
    Node walk;  ///< the last call of count_steps() that passed it
  };

  /// Clears the batch's depths. Returns false if they were clear already.
  bool count_visits(Node batch, Counts& counts) {
    Depths of_batch;
    for (Depths& of_tile : std::span(depths_).subspan(batch * tiles_in_a_batch, tiles_in_a_batch)) {
      counts.tile_visits += static_cast<double>(of_tile.count());
      of_batch |= std::exchange(of_tile, {});
    }
    counts.visits += static_cast<double>(of_batch.count());
    counts.rows += of_batch.any() ? 1 : 0;
    return of_batch.any();
  }

  void count_steps(Node batch, const PlainSearch& back, Counts& counts) {
    ++walks_;
    const std::span<const Node> later = sources_.subspan(std::size_t{batch} * max_lanes);
    for (Node v : later.first(std::min<std::size_t>(later.size(), max_lanes))) {
      if (back.distances[v] == no_cutoff) continue;
      counts.steps += states_[v].hops + 1;
      for (; std::exchange(states_[v].walk, walks_) != walks_; v = back.parents[v])
        ++counts.distinct_steps;
    }
  }

  std::span<const Node> sources_;
  Buffer<State> states_;        ///< by node
  std::vector<Depths> depths_;  ///< by tile, and empty between targets
  Node walks_ = 0;
};

/// Adds to the sums of the degrees and of the distances, in the same order for any number of
/// threads.
void add_reached(const PlainSearch& search, const Graph& graph, double cutoff, Profile& profile) {
  struct Totals {
    double degree;
    double distance;
  };
  const auto add_up = [&](std::size_t first, std::size_t end, std::vector<Totals>& list) {
    Totals own{};
    for (const Node v : std::span(search.reached).subspan(first, end - first)) {
      own.degree += graph.weighted || search.distances[v] + 1 <= cutoff ? graph.degree(v) : 0;
      own.distance += search.distances[v];
    }
    list.push_back(own);
  };
  for (const Totals totals : collect<Totals>(search.reached.size(), light_grain, add_up)) {
    profile.degree += totals.degree;
    profile.distance += totals.distance;
  }
}

/// The largest share of the nodes of the largest component that are equally many hops from one of
/// its nodes. The few great hubs are left out, since they would join all levels.
double widest_level(const UndirectedView& graph) {
  BreadthFirst search(graph);
  const auto is_great = [&](Node v) { return graph.degree(v) * graph.degree(v) > graph.arcs(); };
  for (const Node v : indices_where(graph.nodes(), is_great)) search.leave_out(v);
  Node width = 0;
  const BreadthFirst::OnLevel measure = [&](Node first, Node end) {
    width = std::max(width, end - first);
    return true;
  };
  std::size_t largest = 0;
  double widest = 1;
  for (Node start = 0; start < graph.nodes() && 2 * largest < graph.nodes(); ++start) {
    const std::size_t before = search.order.size();
    width = 0;
    search.run(start, measure);
    if (search.order.size() - before <= largest) continue;
    largest = search.order.size() - before;
    widest = static_cast<double>(width) / static_cast<double>(largest);
  }
  return widest;
}

}  // namespace

void Profile::probe(const Graph& graph, std::span<const Node> ordered_sources, double cutoff) {
  if (ordered_sources.empty()) return;
  // In an acyclic graph a few targets have most of the pairs, and targets that were drawn evenly
  // would miss them. So the targets are drawn from what some sources reach.
  Buffer<Node> targets;
  PlainSearch search(graph);
  const Units starts = Units::scattered(ordered_sources.size(), 1);
  std::uint64_t searches = 0;
  while (searches < std::min<Arc>(starts.count(), 256) && 2 * targets.size() < graph.nodes()) {
    search.run(ordered_sources[starts.at(searches++)], cutoff);
    targets.append(search.reached);
    add_reached(search, graph, cutoff, *this);
  }
  const auto pairs_seen = static_cast<double>(targets.size());
  degree /= pairs_seen;
  distance /= pairs_seen;
  reach = pairs_seen / (static_cast<double>(searches) * nodes);

  const Graph backward = reversed(graph);
  if (directed) search = PlainSearch(backward);
  Arrivals arrivals(graph.nodes(), ordered_sources);
  const Units picks = Units::scattered(targets.size(), 1);
  // A target is drawn in proportion to its pairs, so the mean of its ratios is that of all pairs.
  Arrivals::Counts sums;
  for (Arc seen = 0; sums.pairs < 64 && 4 * seen < 3 * Arc{graph.nodes()}; ++sums.pairs) {
    // Without directions, one search that reached most nodes serves as the first search back.
    if (directed || searches > 1 || seen > 0)
      search.run(targets[picks.at(static_cast<Arc>(sums.pairs))], cutoff);
    seen += search.reached.size();
    const Arrivals::Counts one = arrivals.count(search);
    // Rounding can leave the source just beyond the cutoff on the way back.
    if (one.pairs == 0) continue;
    sums.hops += one.hops / one.pairs;
    sums.turns += one.turns / one.pairs;
    sums.rows += one.rows / one.pairs;
    sums.visits += one.visits / one.pairs;
    sums.tile_visits += one.tile_visits / one.pairs;
    sums.distinct_steps += one.distinct_steps / one.steps;
  }
  if (sums.rows == 0) return;
  hops = sums.hops / sums.pairs;
  turns = sums.turns / sums.pairs;
  lanes_per_row = sums.pairs / sums.rows;
  lanes_per_visit = sums.pairs / sums.visits;
  lanes_per_tile_visit = sums.pairs / sums.tile_visits;
  lanes_per_step = sums.pairs / sums.distinct_steps;
  // Finding the dead ends cannot pay in a run that scans each arc only a few times.
  if (!directed || weighted || cutoff != no_cutoff || visits() * degree <= 3 * arcs) return;
  for (const Node v : peel_sinks(graph, backward)) dead_end_share += backward.degree(v) / arcs;
}

void Profile::assume(double mean_hops, bool near) {
  reach = 1;
  distance = hops = mean_hops;
  turns = 1 + hops / 4;
  degree = arcs / std::max(nodes, 1.0);
  const double batch = std::clamp<double>(sources, 1, max_lanes);
  const double depths = std::max(1.0, near ? std::sqrt(hops) : hops);
  lanes_per_row = batch;
  lanes_per_step = std::min(batch, near ? 2 + hops / 5 : 2);
  lanes_per_visit = std::max(1.0, batch / depths);
  lanes_per_tile_visit = std::max(1.0, std::min<double>(batch, tile_lanes) / depths);
}

double mean_reach(const Graph& graph, double cutoff) {
  PlainSearch search(graph);
  const Units starts = Units::scattered(graph.nodes(), 1);
  Arc reached = 0;
  Arc searches = 0;
  for (; searches < std::min<Arc>(starts.count(), 64) && reached < graph.nodes(); ++searches) {
    search.run(static_cast<Node>(starts.at(searches)), cutoff);
    reached += search.reached.size();
  }
  return static_cast<double>(reached) / static_cast<double>(searches);
}

bool is_spatial(const Graph& graph) {
  return widest_level({graph, graph.directed ? reversed({true, false, graph.offsets, graph.heads})
                                             : Graph()}) < 0.125;
}

}  // namespace betwixt
