#include "paths/methods/multi_source_bfs/search.hpp"

#include "paths/brandes/frontier.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

class MultiSourceBreadthFirst final : public Search {
 public:
  explicit MultiSourceBreadthFirst(const SearchScope& scope)
      : scope_(scope),
        frontier_(scope.graph.nodes(), scope.halo),
        by_slot_(scope.cutoff != no_cutoff && scope.halo == nullptr &&
                 scope.graph.nodes() > scope.cached_nodes) {
    dag.compact = scope.cutoff != no_cutoff;
    if (dag.compact) dag.slots.resize(scope.graph.nodes());
  }

  bool run(std::span<const Node> sources, unsigned /*width*/, MemoryAllowance allowance) override {
    by_slot_ ? frontier_.forget_first(dag.reached.size()) : frontier_.forget(dag.reached);
    assert(sources.size() <= max_lanes);
    dag.clear();
    allowance_ = allowance;
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      if (sources[lane] == no_node) continue;
      frontier_.arrive(by_slot_ ? dag.touch(sources[lane]) : sources[lane], Lanes{1} << lane);
    }
    for (std::size_t depth = 0;; ++depth) {
      const bool last = static_cast<double>(depth + 1) > scope_.cutoff;
      const std::size_t first_visit = dag.visits.size();
      frontier_.advance([&](Node key, Lanes lanes, bool first) {
        dag.visits.push_back({lanes, key});
        if (first && !by_slot_)
          dag.compact ? static_cast<void>(dag.touch(key)) : dag.reached.push_back(key);
      });
      const std::size_t reached = dag.reached.size();
      const Step step = agree(scope_.halo, expand_level(first_visit, last));
      if (step == Step::out_of_room) return false;
      if (step == Step::finished) break;
      dag.end_level();
      dag.levels.back().reached = reached;
      if (last) break;
    }
    if (dag.compact && !by_slot_) {
      for (Visit& visit : dag.visits) visit.slot = dag.slot(visit.slot);
      for (DagArc& dag_arc : dag.dag_arcs)
        dag_arc = {dag.slot(dag_arc.tail), dag.slot(dag_arc.head)};
    }
    return true;
  }

 private:
  Step expand_level(std::size_t first_visit, bool last) {
    if (dag.visits.size() == first_visit) return Step::finished;
    if (last) return fits() ? Step::continuing : Step::out_of_room;

    // Check the memory every few visits, since one level can hold most of the DAG arcs.
    constexpr std::size_t group = 512;
    for (std::size_t at = first_visit; at < dag.visits.size(); at += group) {
      const std::span<Visit> visits(dag.visits.data() + at,
                                    std::min(group, dag.visits.size() - at));
      const std::size_t first_dag_arc = dag.dag_arcs.size();
      if (by_slot_) {
        scope_.edges ? add_dag_arcs<true, true>(visits) : add_dag_arcs<false, true>(visits);
      } else {
        scope_.edges ? add_dag_arcs<true, false>(visits) : add_dag_arcs<false, false>(visits);
      }
      if (!fits()) return Step::out_of_room;
      allow_interruption(visits.size() + dag.dag_arcs.size() - first_dag_arc);
      const Lanes* const lanes = dag.arc_lanes.data() + first_dag_arc;
      const DagArc* const dag_arcs = dag.dag_arcs.data() + first_dag_arc;
      frontier_.arrive(
          dag.dag_arcs.size() - first_dag_arc,
          [dag_arcs](std::size_t i) { return dag_arcs[i].head; },
          [lanes](std::size_t i) { return lanes[i]; });
    }
    return Step::continuing;
  }

  template <bool WithArcs, bool BySlot>
  void add_dag_arcs(std::span<const Visit> visits) {
    const Arc* const offsets = scope_.graph.offsets.data();
    const Node* const heads = scope_.graph.heads.data();
    const auto node = [&](const Visit& visit) {
      return BySlot ? dag.reached[visit.slot] : visit.slot;
    };
    std::size_t count = dag.dag_arcs.size();
    std::size_t most = count;
    for (const Visit& visit : visits) {
      prefetch(heads + offsets[node(visit)]);
      most += offsets[node(visit) + 1] - offsets[node(visit)];
    }
    for (std::size_t i = 0; BySlot && i < visits.size(); ++i) {
      for (const Node head : scope_.graph.neighbours(node(visits[i]))) prefetch(&dag.slots[head]);
    }
    dag.resize_arcs(most, WithArcs);
    const Lanes* const seen = frontier_.seen();
    DagArc* const dag_arcs = dag.dag_arcs.data();
    Lanes* const lanes = dag.arc_lanes.data();
    Arc* const arcs = dag.graph_arcs.data();
    for (const Visit visit : visits) {
      // Every arc is written and only DAG arcs are kept, since a branch here cannot be predicted.
      for (Arc a = offsets[node(visit)], end = offsets[node(visit) + 1]; a < end; ++a) {
        const Node head = BySlot ? dag.touch(heads[a]) : heads[a];
        const Lanes onward = visit.lanes & ~seen[head];
        dag_arcs[count] = {visit.slot, head};
        lanes[count] = onward;
        if constexpr (WithArcs) arcs[count] = a;
        count += static_cast<std::size_t>(onward != 0);
      }
    }
    dag.resize_arcs(count, WithArcs);
  }

  [[nodiscard]] bool fits() const {
    const std::uint64_t rows = dag.compact ? dag.reached.size() : scope_.graph.nodes();
    return dag.bytes() + rows * allowance_.row_bytes <= allowance_.bytes;
  }

  SearchScope scope_;
  Frontier<Lanes> frontier_;
  /// With a cutoff on a large graph, the frontier is indexed by slot, so that it stays in the
  /// cache. Otherwise it is indexed by node, and so are visits and DAG arcs until the search ends.
  bool by_slot_;
  MemoryAllowance allowance_;
};

}  // namespace

std::unique_ptr<Search> breadth_first_search(const SearchScope& scope) {
  return std::make_unique<MultiSourceBreadthFirst>(scope);
}

}  // namespace betwixt
