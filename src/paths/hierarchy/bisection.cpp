#include "paths/hierarchy/bisection.hpp"

#include <array>
#include <cmath>
#include <optional>

#include "paths/hierarchy/gain_queue.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace betwixt {
namespace {

struct EdgeCut {
  Sides sides;
  double ratio = INFINITY;
};

/// After Fiduccia and Mattheyses. Moves single nodes across a cut, also for a loss, and goes back
/// to the best cut that it met.
class CutRefiner {
 public:
  CutRefiner(const CoarseGraph& graph, Sides sides)
      : graph_(graph), sides_(std::move(sides)), states_(graph.nodes()) {
    parallel_for(graph.nodes(), light_grain / 8, [&](Node v) {
      std::int32_t all = 0;
      std::int32_t across = 0;
      for (const auto [w, weight] : graph.links_of(v)) {
        all += static_cast<std::int32_t>(weight);
        across += static_cast<std::int32_t>(weight) * (sides_[w] ^ sides_[v]);
      }
      states_[v] = {2 * across - all, across > 0};
    });
    for (Node v = 0; v < graph.nodes(); ++v) {
      weights_[sides_[v]] += graph.weights[v];
      if (!states_[v].listed) continue;
      border_.push_back(v);
      for (const auto [w, weight] : graph.links_of(v)) size_ += sides_[w] == sides_[v] ? 0 : weight;
    }
    size_ /= 2;
    most_ =
        static_cast<std::int64_t>(largest_side * static_cast<double>(weights_[0] + weights_[1]));
    allow_interruption(graph.links.size());
  }

  EdgeCut refine() && {
    for (int pass = 0; pass < 2 && improve(); ++pass) {
    }
    return {std::move(sides_), ratio()};
  }

 private:
  struct State {
    std::int32_t gain;
    bool listed;  ///< in border_
    bool moved = false;
  };

  [[nodiscard]] double ratio() const {
    return std::max(weights_[0], weights_[1]) > most_ ? INFINITY
                                                      : cut_ratio(size_, weights_[0], weights_[1]);
  }

  void move(Node v, bool queues) {
    weights_[sides_[v]] -= graph_.weights[v];
    sides_[v] ^= 1U;
    weights_[sides_[v]] += graph_.weights[v];
    size_ -= std::exchange(states_[v].gain, -states_[v].gain);
    for (const auto [w, weight] : graph_.links_of(v)) {
      State& state = states_[w];
      state.gain += (sides_[w] == sides_[v] ? -2 : 2) * static_cast<std::int32_t>(weight);
      if (!std::exchange(state.listed, true)) border_.push_back(w);
      if (queues && !state.moved) queues_[sides_[w]].add(w, state.gain);
    }
    allow_interruption(graph_.links_of(v).size());
  }

  Node next_move() {
    Node best = no_node;
    const std::size_t heavier = weights_[0] < weights_[1] ? 1 : 0;
    for (const std::size_t side : {heavier, 1 - heavier}) {
      const Node v = queues_[side].best(
          [&](Node w, std::int32_t gain) { return !states_[w].moved && states_[w].gain == gain; });
      if (v == no_node || weights_[1 - side] + graph_.weights[v] > most_) continue;
      if (best == no_node || states_[v].gain > states_[best].gain) best = v;
    }
    return best;
  }

  bool improve() {
    for (GainQueue& queue : queues_) queue.clear();
    for (const Node v : border_) {
      if (std::ranges::any_of(graph_.links_of(v),
                              [&](auto link) { return sides_[link.head] != sides_[v]; }))
        queues_[sides_[v]].add(v, states_[v].gain);
    }
    const std::size_t patience = std::clamp<std::size_t>(graph_.nodes() / 50, 6, 100);
    double best = ratio();
    std::size_t kept = 0;
    moves_.clear();
    while (moves_.size() < kept + patience || std::isinf(best)) {
      const Node v = next_move();
      if (v == no_node) break;
      states_[v].moved = true;
      move(v, true);
      moves_.push_back(v);
      if (ratio() >= best) continue;
      best = ratio();
      kept = moves_.size();
    }
    for (std::size_t i = moves_.size(); i-- > 0;) {
      states_[moves_[i]].moved = false;
      if (i >= kept) move(moves_[i], false);
    }
    return kept > 0;
  }

  const CoarseGraph& graph_;
  Sides sides_;
  std::vector<State> states_;
  std::vector<Node> border_;  ///< all nodes that are or were next to the cut
  std::vector<Node> moves_;
  std::array<GainQueue, 2> queues_;
  std::array<std::int64_t, 2> weights_{};
  std::int64_t size_ = 0;
  std::int64_t most_ = 0;
};

/// Joins nodes into clusters, and those into a coarser graph. Threads take chunks of the nodes, and
/// no cluster spans two chunks. That costs little, since near nodes have near numbers.
class Coarsening {
 public:
  Coarsening(const CoarseGraph& graph, Node heaviest, std::uint64_t bits)
      : clusters(graph.nodes(), no_node),
        graph_(graph),
        grain_(std::max<Node>(graph.nodes() / 64, 8192)),
        chunks_(chunks_of(graph.nodes(), grain_)) {
    parallel_chunks(graph.nodes(), grain_, [&](Node first, Node end) {
      chunks_[first / grain_].weights = find_clusters(first, end, heaviest, bits);
    });
    for (const CoarseGraph& chunk : chunks_) firsts_.push_back(firsts_.back() + chunk.nodes());
    parallel_chunks(graph.nodes(), grain_, [&](Node first, Node end) {
      const Node before = firsts_[first / grain_];
      for (Node v = first; v < end; ++v) clusters[v] += before;
    });
  }

  [[nodiscard]] Node count() const { return firsts_.back(); }

  CoarseGraph contract() {
    parallel_chunks(graph_.nodes(), grain_, [&](Node first, Node end) {
      CoarseGraph& chunk = chunks_[first / grain_];
      chunk = with_links(std::move(chunk), first, end);
    });
    CoarseGraph all = std::move(chunks_[0]);
    std::vector<std::uint32_t> starts = {0};
    for (const CoarseGraph& chunk : std::span(chunks_).subspan(1)) {
      starts.push_back(all.offsets.back());
      all.weights.insert(all.weights.end(), chunk.weights.begin(), chunk.weights.end());
      for (Node c = 1; c <= chunk.nodes(); ++c)
        all.offsets.push_back(starts.back() + chunk.offsets[c]);
    }
    all.links.resize(all.offsets.back());
    parallel_tasks(chunks_.size() - 1, [&](std::size_t i) {
      std::ranges::copy(std::exchange(chunks_[i + 1], {}).links, all.links.data() + starts[i + 1]);
    });
    return all;
  }

  std::vector<Node> clusters;  ///< by node

 private:
  /// Each node that is still alone joins the neighbour or cluster that it has most edges to, for
  /// their weight. Numbers the chunk's clusters from 0, and returns their weights.
  std::vector<Node> find_clusters(Node first, Node end, Node heaviest, std::uint64_t bits) {
    const Node n = end - first;
    std::vector<Node> weights;
    weights.reserve(n);
    const auto start = static_cast<Node>(uniform_below(bits, n));
    for (Node i = 0; i < n; ++i) {
      const Node v = first + (i + start < n ? i + start : i + start - n);
      if (clusters[v] != no_node) continue;
      Node best = v;
      std::uint64_t best_edges = 0;
      std::uint64_t best_weight = 1;
      for (const auto [w, edges] : graph_.links_of(v)) {
        if (w - first >= n) continue;
        const std::uint64_t weight =
            clusters[w] == no_node ? graph_.weights[w] : weights[clusters[w]];
        if (edges * best_weight <= best_edges * weight || weight + graph_.weights[v] > heaviest)
          continue;
        best = w;
        best_edges = edges;
        best_weight = weight;
      }
      if (clusters[best] == no_node) {
        clusters[best] = static_cast<Node>(weights.size());
        weights.push_back(graph_.weights[best]);
      }
      clusters[v] = clusters[best];
      if (best != v) weights[clusters[v]] += graph_.weights[v];
      allow_interruption(graph_.links_of(v).size());
    }
    return weights;
  }

  /// The heads of the links are numbered over all chunks.
  [[nodiscard]] CoarseGraph with_links(CoarseGraph chunk, Node first, Node end) const {
    const Node before = firsts_[first / grain_];
    std::vector<Node> members(chunk.nodes(), no_node);  // the first of each cluster
    std::vector<Node> next(end - first);
    for (Node v = end; v-- > first;)
      next[v - first] = std::exchange(members[clusters[v] - before], v);
    Buffer<std::uint32_t> places(count());  // by cluster: that of the latest link to it, from 1
    chunk.offsets.reserve(chunk.nodes() + 1);
    chunk.links.reserve((graph_.offsets[end] - graph_.offsets[first]) / 2);
    for (Node c = 0; c < chunk.nodes(); ++c) {
      for (Node v = members[c]; v != no_node; v = next[v - first]) {
        for (const auto [w, weight] : graph_.links_of(v)) {
          const Node head = clusters[w];
          if (head == before + c) continue;
          if (places[head] > chunk.offsets[c]) {
            chunk.links[places[head] - 1].weight += weight;
          } else {
            chunk.links.push_back({head, weight});
            places[head] = static_cast<std::uint32_t>(chunk.links.size());
          }
        }
        allow_interruption(graph_.links_of(v).size());
      }
      chunk.offsets.push_back(static_cast<std::uint32_t>(chunk.links.size()));
    }
    return chunk;
  }

  const CoarseGraph& graph_;
  Node grain_;
  std::vector<CoarseGraph> chunks_;
  std::vector<Node> firsts_ = {0};  ///< by chunk: the number of its first cluster
};

template <class Attempt>
EdgeCut best_of(std::size_t count, const Attempt& attempt) {
  EdgeCut best = attempt();
  while (--count > 0) {
    if (EdgeCut cut = attempt(); cut.ratio < best.ratio) best = std::move(cut);
  }
  return best;
}

/// The nodes weigh `total`. Once no more than `retry_below` are left, the rest is tried several
/// times, since that is cheap and decides where the cut lies.
EdgeCut cut_by_levels(const CoarseGraph& graph, Node total, Node retry_below,
                      RandomStream& random) {
  constexpr Node coarsest = 30;
  const Node n = graph.nodes();
  if (n <= retry_below) return best_of(4, [&] { return cut_by_levels(graph, total, 0, random); });
  std::optional<Coarsening> coarsening;
  if (n > coarsest) coarsening.emplace(graph, 2 + total / (coarsest / 3), random.bits());
  Sides sides(n);
  if (!coarsening || coarsening->count() > n - n / 8) {
    // The refinement grows a side from one node until the weights are in balance.
    return best_of(2, [&] {
      Sides seeded = sides;
      seeded[random.below(n)] = 1;
      return CutRefiner(graph, std::move(seeded)).refine();
    });
  }
  const EdgeCut coarse = cut_by_levels(coarsening->contract(), total, retry_below, random);
  for (Node v = 0; v < n; ++v) sides[v] = coarse.sides[coarsening->clusters[v]];
  return CutRefiner(graph, std::move(sides)).refine();
}

}  // namespace

Sides bisect(const CoarseGraph& graph) {
  RandomStream random(0, Purpose::ordering);
  return cut_by_levels(graph, graph.nodes(), graph.nodes() / 30, random).sides;
}

}  // namespace betwixt
