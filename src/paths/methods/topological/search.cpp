#include "paths/methods/topological/search.hpp"

#include <queue>

#include "paths/methods/multi_source_bfs/search.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/topological/search.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

class DeadEndSearch final : public Search {
 public:
  DeadEndSearch(const SearchScope& scope, DeadEnds split)
      : scope_(scope),
        split_(std::move(split)),
        nearness_(std::size_t{scope.graph.nodes()} * max_lanes),
        waiting_(scope.graph.nodes() / 64 + 1) {
    assert(scope.halo == nullptr && scope.cutoff == no_cutoff && !scope.graph.weighted);
    SearchScope core = scope;
    core.graph = split_.core;
    breadth_first_ = breadth_first_search(core);
  }

  bool run(std::span<const Node> sources, unsigned width, MemoryAllowance allowance) override {
    // Lend the DAG's buffers to the inner search.
    std::swap(dag, breadth_first_->dag);
    const bool fits = breadth_first_->run(sources, width, allowance);
    std::swap(dag, breadth_first_->dag);
    if (!fits || too_deep_) return fits;
    if (!note_core() || !spread()) {
      too_deep_ = true;
      breadth_first_ = breadth_first_search(scope_);
      return run(sources, width, allowance);
    }
    for (Arc& arc : dag.graph_arcs) arc = split_.core_arcs[arc];
    scope_.edges ? add_level<true>() : add_level<false>();
    return true;
  }

 private:
  using Bytes = Vectors<std::uint8_t>;
  using Row = std::array<Bytes::Vector, max_lanes / Bytes::size>;
  static constexpr std::uint8_t at_source = 255;

  [[nodiscard]] HWY_INLINE std::uint8_t* row(Node place) {
    return nearness_.data() + std::size_t{place} * max_lanes;
  }
  /// The nearness one hop beyond a place.
  [[nodiscard]] HWY_INLINE Row onward(Node place) {
    Row next;
    for (std::size_t j = 0; j < next.size(); ++j)
      next[j] = hn::SaturatedSub(Bytes::load(row(place), j), Bytes::all(1));
    return next;
  }
  [[nodiscard]] static HWY_INLINE Lanes lanes_at(const std::uint8_t* cells, std::uint8_t nearness) {
    Lanes lanes = 0;
    for (std::size_t j = 0; j < Row().size(); ++j)
      lanes |= Bytes::lanes(Bytes::load(cells, j) == Bytes::all(nearness), j);
    return lanes;
  }

  HWY_INLINE void enlist(Node place) {
    if (HWY_UNLIKELY(waiting_[place / 64] == 0)) waiting_words_.push(place / 64);
    waiting_[place / 64] |= std::uint64_t{1} << place % 64;
  }

  /// Stores the nearness of the nodes reached so far. Returns false if a depth exceeds a byte.
  bool note_core() {
    if (dag.level_count() >= at_source) return false;
    for (std::size_t level = 0; level < dag.level_count(); ++level) {
      const auto nearness = Bytes::all(static_cast<double>(at_source - level));
      for (const Visit visit : dag.level(level)) {
        std::uint8_t* const cells = row(split_.places[visit.slot]);
        for (std::size_t j = 0; j < Row().size(); ++j) {
          Bytes::store(Bytes::pick(Bytes::mask(visit.lanes, j), nearness, Bytes::load(cells, j)),
                       cells, j);
        }
      }
    }
    for (const Node v : dag.reached) enlist(split_.places[v]);
    return true;
  }

  /// Finds the nearness of the dead ends. Returns false if a depth does not fit in a byte.
  bool spread() {
    found_.clear();
    Lanes too_far = 0;
    while (!waiting_words_.empty()) {
      const Node word = waiting_words_.top();
      waiting_words_.pop();
      allow_interruption(64);
      for (; waiting_[word] != 0; waiting_[word] &= waiting_[word] - 1) {
        const Node place = word * 64 + static_cast<Node>(std::countr_zero(waiting_[word]));
        found_.push_back(place);
        too_far |= lanes_at(row(place), 1);
        const Row next = onward(place);
        const Arc end = split_.exit_offsets[place + 1];
        for (Arc a = split_.exit_offsets[place]; a < end; ++a) {
          const Node head = split_.exit_heads[a];
          std::uint8_t* const cells = row(head);
          enlist(head);
          for (std::size_t j = 0; j < next.size(); ++j)
            Bytes::store(Bytes::max(next[j], Bytes::load(cells, j)), cells, j);
        }
      }
    }
    return too_far == 0;
  }

  /// Adds one last level with all the dead ends, and zeroes the nearness.
  template <bool WithArcs>
  void add_level() {
    std::size_t count = dag.dag_arcs.size();
    dag.resize_arcs(count + split_.exit_heads.size(), WithArcs);
    DagArc* const dag_arcs = dag.dag_arcs.data();
    Lanes* const arc_lanes = dag.arc_lanes.data();
    Arc* const arcs = dag.graph_arcs.data();
    const Node* const order = split_.order.data();
    const Node* const heads = split_.exit_heads.data();
    // The passes visit the rows in this order, which is nearly memory order.
    dag.reached.clear();
    for (const Node place : found_) {
      const Node v = order[place];
      dag.reached.push_back(v);
      const Lanes lanes = ~lanes_at(row(place), 0);
      if (place >= split_.core_size) {
        // A source was already visited on level 0, in its own lane.
        const Lanes own = lanes_at(row(place), at_source);
        if (own != lanes) dag.visits.push_back({lanes & ~own, v});
      }
      const Row next = onward(place);
      std::fill_n(row(place), max_lanes, 0);
      for (Arc a = split_.exit_offsets[place], end = split_.exit_offsets[place + 1]; a < end; ++a) {
        const std::uint8_t* const cells = row(heads[a]);
        Lanes shortest = 0;
        for (std::size_t j = 0; j < next.size(); ++j)
          shortest |= Bytes::lanes(next[j] == Bytes::load(cells, j), j);
        dag_arcs[count] = {v, order[heads[a]]};
        arc_lanes[count] = shortest & lanes;
        if constexpr (WithArcs) arcs[count] = split_.exit_arcs[a];
        count += static_cast<std::size_t>((shortest & lanes) != 0);
      }
    }
    dag.resize_arcs(count, WithArcs);
    dag.end_level();
  }

  SearchScope scope_;
  DeadEnds split_;
  std::unique_ptr<Search> breadth_first_;
  bool too_deep_ = false;  ///< the whole graph is then searched breadth-first

  /// By place and lane: at_source minus the depth, or 0 if the lane does not reach the place.
  Buffer<std::uint8_t> nearness_;
  /// A bit for each place that is reached but not yet scanned, and a heap of the non-zero words.
  Buffer<std::uint64_t> waiting_;
  std::priority_queue<Node, std::vector<Node>, std::greater<>> waiting_words_;
  Buffer<Node> found_;  ///< the places reached, in order
};

}  // namespace

std::unique_ptr<Search> make_dead_end_search(const SearchScope& scope, const DeadEnds& split) {
  return std::make_unique<DeadEndSearch>(scope, split);
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_dead_end_search);

std::unique_ptr<Search> dead_end_search(const SearchScope& scope, const DeadEnds& split) {
  return scope.simd.pick(HWY_DISPATCH_TABLE(make_dead_end_search))(scope, split);
}

ExtraBytes dead_end_bytes(const Graph& graph, bool edges) {
  const std::uint64_t nodes = graph.nodes();
  // Where edges are not scored, the tables also have the graph without its leaves.
  return {.tables = nodes * (3 * sizeof(Arc) + 2 * sizeof(Node) + sizeof(double)) +
                    graph.arcs() * (sizeof(Node) + (edges ? sizeof(Arc) : sizeof(Node))),
          .each = nodes * (max_lanes + sizeof(Node) + sizeof(Visit)) +
                  graph.arcs() * (sizeof(DagArc) + sizeof(Lanes) + (edges ? sizeof(Arc) : 0))};
}

}  // namespace betwixt
#endif
