#include "paths/search/chain_search.hpp"

#include "paths/search/weighted.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/search/chain_search.cpp"
#include <hwy/foreach_target.h>

#include "paths/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

class ChainSearch final : public Search {
 public:
  ChainSearch(const SearchScope& scope, const ChainTable& table)
      : chains_(scope.graph, table), graph_(chains_.contracted()), edges_(scope.edges) {
    assert(scope.halo == nullptr && scope.cutoff == no_cutoff && !scope.graph.directed);
    junctions_ = weighted_search(
        {.graph = graph_, .simd = scope.simd, .largest_in_degree = scope.largest_in_degree});
    dag.compact = true;
    dag.weighted = true;
    dag.slots.resize(graph_.nodes());
  }

  bool run(std::span<const Node> sources, unsigned width, Allowance allowance) override {
    dag.clear();
    chains_.keep(sources);
    if (!junctions_->run(sources, width, allowance)) return false;
    const Dag& found = junctions_->dag;
    for (std::size_t i = 0; i < found.visits.size(); ++i) {
      if (i + ahead < found.visits.size()) fetch_chains(found.node(found.visits[i + ahead].slot));
      const Visit visit = found.visits[i];
      dag.visits.push_back({visit.lanes, dag.touch(found.node(visit.slot))});
      with_width(width, [&](auto lanes) HWY_ATTR { leave<lanes>(visit); });
      if (found.bytes() + dag.bytes() + dag.reached.size() * allowance.row_bytes > allowance.bytes)
        return false;
    }
    dag.end_level();
    return true;
  }

 private:
  static constexpr std::size_t ahead = 4;

  void fetch_chains(Node v) const {
    for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
      prefetch(&chains_.steps(a).front());
      prefetch(&chains_.steps(a).back());
    }
  }

  /// Adds the links of all the chains that leave a junction.
  template <std::size_t Width>
  HWY_INLINE void leave(Visit visit) {
    using Ops = Vectors<double, Width>;
    const Dag& found = junctions_->dag;
    const auto row = [&](Slot slot) { return found.distances.data() + std::size_t{slot} * Width; };
    const Node v = found.node(visit.slot);
    const double* const here = row(visit.slot);
    for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
      const double* const there = row(found.slot(graph_.heads[a]));
      // At the far end this is the very test that makes an arc tight, so the order of visits holds.
      const auto nearer_from_here = [&](double along) HWY_ATTR {
        const auto rest = Ops::all(graph_.lengths[a] - along);
        Lanes lanes = 0;
        HWY_UNROLL(16)
        for (std::size_t j = 0; j < Width / Ops::size; ++j) {
          lanes |= Ops::lanes(Ops::load(here, j) + Ops::all(along) <=
                                  (Ops::load(there, j) + rest) * Ops::all(1 + tie_tolerance),
                              j);
        }
        return lanes;
      };
      const Lanes through = nearer_from_here(graph_.lengths[a]);
      Lanes lanes = visit.lanes;
      Slot tail = dag.slot(v);
      double along = 0;
      for (const ChainTable::Step& step : chains_.steps(a)) {
        along += step.length;
        if ((lanes & ~through) != 0) lanes &= nearer_from_here(along);
        if (lanes == 0) break;
        const Slot head = dag.touch(step.head);
        dag.links.push_back({std::exchange(tail, head), head});
        dag.link_lanes.push_back(lanes);
        if (edges_) dag.link_arcs.push_back(step.arc);
      }
    }
  }

  Chains chains_;
  Graph graph_;
  bool edges_;
  std::unique_ptr<Search> junctions_;
};

}  // namespace

std::unique_ptr<Search> make_chain_search(const SearchScope& scope, const ChainTable& table) {
  return std::make_unique<ChainSearch>(scope, table);
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_chain_search);

std::unique_ptr<Search> chain_search(const SearchScope& scope, const ChainTable& table) {
  return scope.simd.pick(HWY_DISPATCH_TABLE(make_chain_search))(scope, table);
}

ExtraBytes chain_bytes(const Graph& graph) {
  return {ChainTable::bytes_per_arc * graph.arcs(),
          Chains::bytes_per_arc * graph.arcs() + sizeof(Slot) * graph.nodes()};
}

}  // namespace betwixt
#endif
