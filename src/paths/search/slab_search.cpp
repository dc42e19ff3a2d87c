#include "paths/search/slab_search.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/search/slab_search.cpp"
#include <hwy/foreach_target.h>

#include "paths/slab-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace {

class DistancesOnly final : public Search {
 public:
  DistancesOnly(const SearchScope& scope, SlabDistances distances)
      : find_distances_(std::move(distances)) {
    dag.weighted = true;
    dag.clear();
    for (Node v = 0; v < scope.graph.nodes(); ++v) dag.reached.push_back(v);
  }

  bool run(std::span<const Node> sources, [[maybe_unused]] unsigned width,
           Allowance /*allowance*/) override {
    assert(width == slab_lanes);
    find_distances_(sources, dag.distances);
    return true;
  }

 private:
  SlabDistances find_distances_;
};

class SlabSearch final : public Search {
 public:
  SlabSearch(const SearchScope& scope, SlabDistances distances)
      : scope_(scope), find_distances_(std::move(distances)), states_(scope.graph.nodes()) {
    assert(scope.graph.weighted && scope.graph.arcs() < no_node);
    dag.weighted = true;
  }

  void expect(std::span<const Node> sources) override {
    expected_ = sources;
    lane_ = slab_lanes;
  }

  bool run(std::span<const Node> sources, unsigned /*width*/, Allowance allowance) override {
    assert(sources.size() == 1 && sources[0] == expected_.front());
    if (lane_ == slab_lanes) {
      find_distances_(expected_.first(std::min<std::size_t>(slab_lanes, expected_.size())), rows_);
      scope_.edges ? find_tight_arcs<true>() : find_tight_arcs<false>();
      lane_ = 0;
    }
    dag.clear();
    gather_links(sources[0]);
    if (static_cast<double>(dag.reached.size()) != reach_[lane_]) refuse_vanishing_length();
    scope_.edges ? order_links<true>() : order_links<false>();
    dag.finish_single(scope_.distances);
    if (scope_.distances) {
      dag.distances.resize(states_.size());
      for (const Node v : dag.reached)
        dag.distances[v] = rows_[std::size_t{v} * slab_lanes + lane_];
    }
    expected_ = expected_.subspan(1);
    ++lane_;
    return dag.bytes() + states_.size() * allowance.row_bytes <= allowance.bytes;
  }

 private:
  using Values = SlabValues;
  using SlabMask = std::uint16_t;
  static_assert(slab_lanes == 8 * sizeof(SlabMask));

  /// A link of the lane at hand. They are numbered from 1.
  struct Chained {
    Link link;
    std::uint32_t next;   ///< the one before it that has the same head, or 0
    std::uint32_t tight;  ///< its place in tight_
  };
  /// Zeros between runs.
  struct State {
    std::uint32_t last;     ///< of the links to the node
    std::uint32_t waiting;  ///< the links from it that are not yet taken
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
    Link* const tight = tight_.data();
    SlabMask* const masks = masks_.data();
    const Values farthest = Values::all(std::numeric_limits<double>::max());
    Values reach = Values::all(0);
    std::size_t count = 0;
    for (Node v = 0; v < graph.nodes(); ++v) {
      const Values here = Values::load(rows + std::size_t{v} * slab_lanes);
      reach = reach + Values::all(1).where_within(here, farthest);
      for (Arc a = graph.offsets[v], end = graph.offsets[v + 1]; a < end; ++a) {
        const Values there = Values::load(rows + std::size_t{heads[a]} * slab_lanes);
        // What is out of reach is at no distance here, and so never farther.
        const Values head = there.where_within(there, farthest);
        const Lanes lanes =
            here.below(head.where_within(here + lengths[a], head * (1 + tie_tolerance)));
        tight[count] = {v, heads[a]};
        masks[count] = static_cast<SlabMask>(lanes);
        if constexpr (WithArcs) tight_arcs_[count] = static_cast<std::uint32_t>(a);
        count += static_cast<std::size_t>(lanes != 0);
      }
    }
    reach.store(reach_.data());
    tight_.resize(count);
    std::fill_n(masks + count, 64, 0);
  }

  /// A bit for each of the 64 tight arcs from `first` on that is tight in the lane.
  [[nodiscard]] HWY_INLINE std::uint64_t in_lane(std::size_t first) const {
    using Masks = Vectors<SlabMask>;
    const auto bit = hn::Set(Masks::Tag(), static_cast<SlabMask>(1U << lane_));
    std::uint64_t found = 0;
    for (std::size_t j = 0; j < 64 / Masks::size; ++j)
      found |= Masks::lanes(hn::TestBit(Masks::load(masks_.data() + first, j), bit), j);
    return found;
  }

  HWY_NOINLINE void gather_links(Node source) {
    chained_.resize(tight_.size() + 1);
    dag.reached.resize(states_.size() + 1);
    const Link* const tight = tight_.data();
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
        const Link link = tight[place];
        const std::uint32_t next = std::exchange(states[link.head].last, ++count);
        chained[count] = {link, next, place};
        reached[nodes] = link.head;
        nodes += static_cast<std::size_t>(next == 0);
        ++states[link.tail].waiting;
      }
    }
    dag.reached.resize(nodes);
    dag.resize_links(count, scope_.edges);
  }

  template <bool WithArcs>
  HWY_NOINLINE void order_links() {
    queue_.resize(dag.links.size() + 1);
    const Chained* const chained = chained_.data();
    State* const states = states_.data();
    std::uint32_t* const queue = queue_.data();
    Link* const links = dag.links.data();
    std::size_t queued = 0;
    const auto add_if = [&](std::uint32_t link, bool ready) {
      queue[queued] = link;
      queued += static_cast<std::size_t>(ready) & static_cast<std::size_t>(link != 0);
    };
    for (const Node v : dag.reached) add_if(states[v].last, states[v].waiting == 0);
    for (std::size_t taken = 0, place = dag.links.size(); place-- > 0; ++taken) {
      assert(taken < queued);
      const Chained entry = chained[queue[taken]];
      links[place] = entry.link;
      if constexpr (WithArcs) dag.link_arcs[place] = tight_arcs_[entry.tight];
      add_if(entry.next, true);
      State& tail = states[entry.link.tail];
      add_if(tail.last, --tail.waiting == 0);
    }
    for (const Node v : dag.reached) states[v].last = 0;
  }

  SearchScope scope_;
  SlabDistances find_distances_;
  std::span<const Node> expected_;
  unsigned lane_ = slab_lanes;  ///< of the next source

  Buffer<double> rows_;
  std::array<double, slab_lanes> reach_{};
  /// The arcs that are tight in some lanes, and those lanes.
  Buffer<Link> tight_;
  Buffer<SlabMask> masks_;
  Buffer<std::uint32_t> tight_arcs_;

  Buffer<Chained> chained_;
  Buffer<State> states_;
  Buffer<std::uint32_t> queue_;
};

}  // namespace

std::unique_ptr<Search> make_slab_search(const SearchScope& scope, SlabDistances distances) {
  if (scope.distances_only) return std::make_unique<DistancesOnly>(scope, std::move(distances));
  return std::make_unique<SlabSearch>(scope, std::move(distances));
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_slab_search);

std::unique_ptr<Search> slab_search(const SearchScope& scope, SlabDistances distances) {
  return scope.simd.pick(HWY_DISPATCH_TABLE(make_slab_search))(scope, std::move(distances));
}

std::uint64_t slab_search_bytes(const Graph& graph, const Needs& needs) {
  const std::uint64_t rows = std::uint64_t{graph.nodes()} * slab_lanes * sizeof(double);
  return needs.distances_only ? rows
                              : rows + graph.arcs() * (needs.edges ? 14 : 10) + graph.edges() * 20;
}

}  // namespace betwixt
#endif
