#include "paths/brandes/tile_search.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/tile_search.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace {

class DistancesOnly final : public Search {
 public:
  DistancesOnly(const SearchScope& scope, TileDistances distances)
      : find_distances_(std::move(distances)) {
    dag.weighted = true;
    dag.clear();
    for (Node v = 0; v < scope.graph.nodes(); ++v) dag.reached.push_back(v);
  }

  bool run(std::span<const Node> sources, [[maybe_unused]] unsigned width,
           MemoryAllowance /*allowance*/) override {
    assert(width == tile_lanes);
    find_distances_(sources, dag.distances);
    return true;
  }

 private:
  TileDistances find_distances_;
};

class TileSearch final : public Search {
 public:
  TileSearch(const SearchScope& scope, TileDistances distances)
      : scope_(scope), find_distances_(std::move(distances)), states_(scope.graph.nodes()) {
    assert(scope.graph.weighted && scope.graph.arcs() < no_node);
    dag.weighted = true;
  }

  void expect(std::span<const Node> sources) override {
    expected_ = sources;
    lane_ = tile_lanes;
  }

  bool run(std::span<const Node> sources, unsigned /*width*/, MemoryAllowance allowance) override {
    assert(sources.size() == 1 && sources[0] == expected_.front());
    if (lane_ == tile_lanes) {
      find_distances_(expected_.first(std::min<std::size_t>(tile_lanes, expected_.size())), rows_);
      scope_.edges ? find_tight_arcs<true>() : find_tight_arcs<false>();
      lane_ = 0;
    }
    dag.clear();
    gather_dag_arcs(sources[0]);
    if (static_cast<double>(dag.reached.size()) != reach_[lane_]) refuse_vanishing_length();
    scope_.edges ? order_dag_arcs<true>() : order_dag_arcs<false>();
    dag.finish_single(scope_.distances);
    if (scope_.distances) {
      dag.distances.resize(states_.size());
      for (const Node v : dag.reached)
        dag.distances[v] = rows_[std::size_t{v} * tile_lanes + lane_];
    }
    expected_ = expected_.subspan(1);
    ++lane_;
    return dag.bytes() + states_.size() * allowance.row_bytes <= allowance.bytes;
  }

 private:
  using Values = TileValues;
  using TileMask = std::uint16_t;
  static_assert(tile_lanes == 8 * sizeof(TileMask));

  /// A DAG arc of the current lane, in a linked list by head. Indices start at 1.
  struct Chained {
    DagArc dag_arc;
    std::uint32_t next;   ///< the previous arc with the same head, or 0
    std::uint32_t tight;  ///< its place in tight_
  };
  /// One per node. It is all zeros between runs.
  struct State {
    std::uint32_t last;     ///< the latest DAG arc into the node, which starts its list
    std::uint32_t waiting;  ///< the number of its outgoing DAG arcs not yet ordered
  };

  template <bool WithArcs>
  HWY_NOINLINE void find_tight_arcs() {
    const Graph& graph = scope_.graph;
    tight_.resize(graph.arcs());
    masks_.resize(graph.arcs() + 64);
    tight_arcs_.resize(WithArcs ? graph.arcs() : 0);
    const double* const rows = rows_.data();
    const Node* const heads = graph.heads.data();
    const double* const lengths = graph.lengths.data();
    DagArc* const tight = tight_.data();
    TileMask* const masks = masks_.data();
    const Values farthest = Values::all(std::numeric_limits<double>::max());
    Values reach = Values::all(0);
    std::size_t count = 0;
    for (Node v = 0; v < graph.nodes(); ++v) {
      const Values here = Values::load(rows + std::size_t{v} * tile_lanes);
      reach = reach + Values::all(1).where_within(here, farthest);
      for (Arc a = graph.offsets[v], end = graph.offsets[v + 1]; a < end; ++a) {
        const Values there = Values::load(rows + std::size_t{heads[a]} * tile_lanes);
        // An unreached head gets distance 0, so that no arc into it is tight.
        const Values head = there.where_within(there, farthest);
        const Lanes lanes =
            here.below(head.where_within(here + lengths[a], head * (1 + tie_tolerance)));
        tight[count] = {v, heads[a]};
        masks[count] = static_cast<TileMask>(lanes);
        if constexpr (WithArcs) tight_arcs_[count] = static_cast<std::uint32_t>(a);
        count += static_cast<std::size_t>(lanes != 0);
      }
    }
    reach.store(reach_.data());
    tight_.resize(count);
    std::fill_n(masks + count, 64, 0);
  }

  /// A mask over the 64 arcs of tight_ from `first` on: which are tight in the current lane.
  [[nodiscard]] HWY_INLINE std::uint64_t in_lane(std::size_t first) const {
    using Masks = Vectors<TileMask>;
    const auto bit = hn::Set(Masks::Tag(), static_cast<TileMask>(1U << lane_));
    std::uint64_t found = 0;
    for (std::size_t j = 0; j < 64 / Masks::size; ++j)
      found |= Masks::lanes(hn::TestBit(Masks::load(masks_.data() + first, j), bit), j);
    return found;
  }

  HWY_NOINLINE void gather_dag_arcs(Node source) {
    chained_.resize(tight_.size() + 1);
    dag.reached.resize(states_.size() + 1);
    const DagArc* const tight = tight_.data();
    Chained* const chained = chained_.data();
    State* const states = states_.data();
    Node* const reached = dag.reached.data();
    reached[0] = source;
    std::size_t nodes = 1;
    std::uint32_t count = 0;
    for (std::size_t first = 0; first < tight_.size(); first += 64) {
      for (std::uint64_t bits = in_lane(first); bits != 0; bits &= bits - 1) {
        const auto place =
            static_cast<std::uint32_t>(first + static_cast<std::size_t>(std::countr_zero(bits)));
        const DagArc dag_arc = tight[place];
        const std::uint32_t next = std::exchange(states[dag_arc.head].last, ++count);
        chained[count] = {dag_arc, next, place};
        reached[nodes] = dag_arc.head;
        nodes += static_cast<std::size_t>(next == 0);
        ++states[dag_arc.tail].waiting;
      }
    }
    dag.reached.resize(nodes);
    dag.resize_arcs(count, scope_.edges);
  }

  template <bool WithArcs>
  HWY_NOINLINE void order_dag_arcs() {
    queue_.resize(dag.dag_arcs.size() + 1);
    const Chained* const chained = chained_.data();
    State* const states = states_.data();
    std::uint32_t* const queue = queue_.data();
    DagArc* const dag_arcs = dag.dag_arcs.data();
    std::size_t queued = 0;
    const auto add_if = [&](std::uint32_t dag_arc, bool ready) {
      queue[queued] = dag_arc;
      queued += static_cast<std::size_t>(ready) & static_cast<std::size_t>(dag_arc != 0);
    };
    for (const Node v : dag.reached) add_if(states[v].last, states[v].waiting == 0);
    for (std::size_t taken = 0, place = dag.dag_arcs.size(); place-- > 0; ++taken) {
      assert(taken < queued);
      const Chained entry = chained[queue[taken]];
      dag_arcs[place] = entry.dag_arc;
      if constexpr (WithArcs) dag.graph_arcs[place] = tight_arcs_[entry.tight];
      add_if(entry.next, true);
      State& tail = states[entry.dag_arc.tail];
      add_if(tail.last, --tail.waiting == 0);
    }
    for (const Node v : dag.reached) states[v].last = 0;
  }

  SearchScope scope_;
  TileDistances find_distances_;
  std::span<const Node> expected_;
  unsigned lane_ = tile_lanes;  ///< of the next source

  Buffer<double> rows_;
  std::array<double, tile_lanes> reach_{};
  /// The arcs that are tight (on a shortest path) in some lane, and each arc's mask of lanes.
  Buffer<DagArc> tight_;
  Buffer<TileMask> masks_;
  Buffer<std::uint32_t> tight_arcs_;

  Buffer<Chained> chained_;
  Buffer<State> states_;
  Buffer<std::uint32_t> queue_;
};

}  // namespace

std::unique_ptr<Search> make_tile_search(const SearchScope& scope, TileDistances distances) {
  if (scope.distances_only) return std::make_unique<DistancesOnly>(scope, std::move(distances));
  return std::make_unique<TileSearch>(scope, std::move(distances));
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_tile_search);

std::unique_ptr<Search> tile_search(const SearchScope& scope, TileDistances distances) {
  return scope.simd.pick(HWY_DISPATCH_TABLE(make_tile_search))(scope, std::move(distances));
}

std::uint64_t tile_search_bytes(const Graph& graph, const Query& query) {
  const std::uint64_t rows = std::uint64_t{graph.nodes()} * tile_lanes * sizeof(double);
  return query.distances_only ? rows
                              : rows + graph.arcs() * (query.edges ? 14 : 10) + graph.edges() * 20;
}

}  // namespace betwixt
#endif
