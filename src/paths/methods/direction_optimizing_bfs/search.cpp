#include "paths/methods/direction_optimizing_bfs/search.hpp"

#include "paths/brandes/dag_arc_finder.hpp"
#include "support/interruption.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

class LevelSearch final : public Search {
 public:
  LevelSearch(const SearchScope& scope, bool keeps_dag_arcs)
      : graph_(scope.graph),
        cutoff_(scope.cutoff),
        seen_(graph_.nodes()),
        arriving_(graph_.nodes()),
        finder_(scope, arriving_) {
    assert(scope.halo == nullptr && !graph_.weighted);
    if (!keeps_dag_arcs) dag.finder = &finder_;
  }

  bool run(std::span<const Node> sources, unsigned /*width*/, MemoryAllowance allowance) override {
    for (const Node v : dag.reached) seen_[v] = 0;
    dag.clear();
    allowance_ = allowance;
    all_lanes_ = ~Lanes{0} >> (max_lanes - sources.size());
    open_arcs_ = graph_.arcs();
    knows_open_ = false;
    for (std::size_t lane = 0; lane < sources.size(); ++lane)
      arriving_[sources[lane]] |= Lanes{1} << lane;
    take_arrivals(sources.size(), [&](std::size_t i) { return sources[i]; });
    while (dag.visits.size() > dag.levels.back().first_visit) {
      const Front front = close_level();
      if (!fits()) return false;
      if (static_cast<double>(dag.level_count()) > cutoff_) break;
      const bool wide = !graph_.directed && 2 * front.arcs > open_arcs_ + graph_.nodes();
      if (wide) {
        seen_.bytes() > mebibyte ? pull<true>(front.lanes) : pull<false>(front.lanes);
      } else {
        push(front.arcs);
      }
    }
    return true;
  }

  /// Lists the DAG arcs from the last level back, so that arcs that lead to no target are skipped.
  bool finish(const double* targets, Node /*nodes*/) override {
    if (targets == nullptr && dag.finder != nullptr) return true;
    Lanes* const needed = targets == nullptr ? nullptr : seen_.data();
    if (targets != nullptr) {
      for (const Node v : dag.reached) needed[v] = targets[v] > 0 ? all_lanes_ : 0;
    }
    for (std::size_t level = dag.level_count(); level-- > 0;) {
      finder_.start(dag, level, all_lanes_);
      while (finder_.append_more(dag, needed)) {
        if (dag.finder != nullptr) dag.resize_arcs(0, true);
        if (!fits()) return false;
      }
      dag.levels[level].first_dag_arc = dag.dag_arcs.size();
      const std::size_t end = needed == nullptr ? 0 : dag.levels[level + 1].first_visit;
      for (std::size_t i = dag.levels[level].first_visit; i < end; ++i)
        dag.visits[i].lanes &= needed[dag.visits[i].slot];
    }
    if (needed != nullptr) dag.list_survivors(seen_);
    return true;
  }

 private:
  /// The total degree of the latest level's nodes, and the union of their lanes.
  struct Front {
    Arc arcs = 0;
    Lanes lanes = 0;
  };

  Front close_level() {
    const std::span<const Visit> visits =
        std::span(dag.visits).subspan(dag.levels.back().first_visit);
    std::size_t count = dag.reached.size();
    dag.reached.resize(count + visits.size());
    Node* const reached = dag.reached.data();
    Lanes* const seen = seen_.data();
    const Arc* const offsets = graph_.offsets.data();
    const Lanes all = all_lanes_;
    Front front;
    Arc closed = 0;
    for (const auto [lanes, v] : visits) {
      const Arc degree = offsets[v + 1] - offsets[v];
      front = {front.arcs + degree, front.lanes | lanes};
      reached[count] = v;
      count += static_cast<std::size_t>(seen[v] == 0);
      closed += degree * static_cast<Arc>((seen[v] |= lanes) == all);
    }
    open_arcs_ -= closed;
    dag.reached.resize(count);
    dag.end_level();
    return front;
  }

  /// Top-down step: the latest level passes its lanes along its arcs, of which there are `arcs`.
  void push(Arc arcs) {
    // A wide level is faster to process in memory order.
    const bool in_order = arcs > graph_.nodes() / 4;
    touched_.resize(in_order ? 0 : arcs);
    Node* touched = touched_.data();
    Lanes* const arriving = arriving_.data();
    for (const auto [lanes, v] : dag.level(dag.level_count() - 1)) {
      const std::span<const Node> heads = graph_.neighbours(v);
      if (in_order) {
        for (const Node head : heads) arriving[head] |= lanes;
      } else {
        for (const Node head : heads) {
          *touched = head;
          touched += static_cast<std::size_t>(arriving[head] == 0);
          arriving[head] |= lanes;
        }
      }
      allow_interruption(1 + heads.size());
    }
    if (in_order) return take_arrivals(graph_.nodes(), [](std::size_t v) { return v; });
    take_arrivals(static_cast<std::size_t>(touched - touched_.data()),
                  [&](std::size_t i) { return touched_[i]; });
  }

  template <class NodeOf>
  void take_arrivals(std::size_t nodes, const NodeOf& node_of) {
    std::size_t count = dag.visits.size();
    dag.visits.resize(count + nodes);
    Visit* const visits = dag.visits.data();
    Lanes* const arriving = arriving_.data();
    const Lanes* const seen = seen_.data();
    for (std::size_t i = 0; i < nodes; ++i) {
      const auto v = static_cast<Node>(node_of(i));
      const Lanes fresh = std::exchange(arriving[v], 0) & ~seen[v];
      visits[count] = {fresh, v};
      count += static_cast<std::size_t>(fresh != 0);
    }
    dag.visits.resize(count);
  }

  /// Bottom-up step. A lane that has seen a neighbour but not the node saw it on the latest level.
  template <bool FetchAhead>
  void pull(Lanes going) {
    const std::size_t candidates = std::exchange(knows_open_, true) ? open_.size() : no_node;
    const std::size_t nodes = std::min<std::size_t>(candidates, graph_.nodes());
    open_.resize(nodes);
    std::size_t count = dag.visits.size();
    dag.visits.resize(count + nodes);
    Visit* const visits = dag.visits.data();
    Node* const open = open_.data();
    const Lanes* const seen = seen_.data();
    const Arc* const offsets = graph_.offsets.data();
    const Node* const heads = graph_.heads.data();
    const Arc last_arc = graph_.arcs() - 1;
    std::size_t still_open = 0;
    for (std::size_t i = 0; i < nodes; ++i) {
      const Node v = candidates == no_node ? static_cast<Node>(i) : open[i];
      const Lanes wanted = going & ~seen[v];
      Lanes missing = wanted;
      // Four at a time, so that there are fewer branches to mispredict.
      for (Arc a = offsets[v], end = offsets[v + 1]; a < end && missing != 0; a += 4) {
#pragma GCC unroll 4
        for (Arc j = 0; j < 4; ++j) {
          if constexpr (FetchAhead) prefetch(seen + heads[std::min(a + j + 32, last_arc)]);
          missing &= ~seen[heads[std::min(a + j, end - 1)]];
        }
      }
      visits[count] = {wanted & ~missing, v};
      count += static_cast<std::size_t>(wanted != missing);
      open[still_open] = v;
      still_open += static_cast<std::size_t>(missing != 0);
      if (i % 256 == 0) allow_interruption(256 * (1 + last_arc / seen_.size()));
    }
    open_.resize(still_open);
    dag.visits.resize(count);
  }

  [[nodiscard]] bool fits() const {
    return dag.bytes() + graph_.nodes() * allowance_.row_bytes <= allowance_.bytes;
  }

  Graph graph_;
  double cutoff_;
  Buffer<Lanes> seen_;      ///< by node; finish() reuses it for the lanes that need the node
  Buffer<Lanes> arriving_;  ///< by node, and zero between levels
  DagArcFinder finder_;
  Buffer<Node> touched_;
  /// The nodes that some lane may still reach. Valid from a batch's first pull().
  Buffer<Node> open_;
  bool knows_open_ = false;
  Arc open_arcs_ = 0;  ///< the total degree of the nodes that some lane has not reached
  Lanes all_lanes_ = 0;
  MemoryAllowance allowance_;
};

}  // namespace

std::unique_ptr<Search> level_search(const SearchScope& scope, bool keeps_dag_arcs) {
  return std::make_unique<LevelSearch>(scope, keeps_dag_arcs);
}

}  // namespace betwixt
