//     d(w) = min(d(w), d(v) + length(v→w)), in all lanes at once
//
// A node is scanned in the order of its distance from the nearest source, and again whenever a lane
// improves. Near sources see the graph in nearly the same order, so a few scans serve 64 searches.
// Yanagisawa, "A multi-source label-correcting algorithm for the all-pairs shortest paths problem",
// IPDPS (2010).
#include "paths/methods/label_correcting/distances.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/label_correcting/distances.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

template <std::size_t Width>
class Relaxation {
 public:
  explicit Relaxation(Distances& state)
      : state_(state),
        graph_(state.scope.graph),
        beyond_(first_length_beyond(state.scope.cutoff)) {}

  bool run() {
    for (; !state_.heap.empty() && !state_.scans_too_often(); ++state_.scans) {
      if (state_.dag.reached.size() > state_.most_slots) return false;
      allow_interruption(Width);
      scan(state_.heap.pop());
    }
    return true;
  }

 private:
  using Ops = Vectors<double, Width>;
  using Vector = typename Ops::Vector;
  static constexpr std::size_t parts = Width / Ops::size;

  HWY_INLINE void scan(Slot slot) {
    const Node v = state_.dag.reached[slot];
    const Halo* const halo = state_.scope.halo;
    const Slot* const slots = state_.dag.slots.data();
    std::array<Vector, parts> here;
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < parts; ++j) here[j] = Ops::load(state_.row(slot), j);
    const double least = state_.extents[slot].least;
    for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
      const Node head = graph_.heads[a];
      const double length = graph_.lengths[a];
      if (least + length >= beyond_ || (halo != nullptr && !halo->owns(head))) continue;
      const Slot next = slots[head] != 0 ? slots[head] - 1 : state_.touch(head);
      // Most arcs fail this test, which spares loading the row.
      if (least + length < state_.extents[next].greatest) relax(here, length, least, next);
    }
  }

  HWY_INLINE void relax(const std::array<Vector, parts>& here, double length, double least,
                        Slot next) {
    double* const row = state_.row(next);
    const auto improves = [&](std::size_t j) HWY_ATTR __attribute__((always_inline)) {
      const Vector offer = here[j] + Ops::all(length);
      return hn::And(offer * Ops::all(worthwhile) < Ops::load(row, j), offer < Ops::all(beyond_));
    };
    auto any = improves(0);
    HWY_UNROLL(16)
    for (std::size_t j = 1; j < parts; ++j) any = hn::Or(any, improves(j));
    if (hn::AllFalse(typename Ops::Tag(), any)) return;
    if (state_.scope.halo != nullptr) {
      Lanes improved = 0;
      for (std::size_t j = 0; j < parts; ++j) improved |= Ops::lanes(improves(j), j);
      state_.note_decrease(next, improved);
    }
    const Lanes used = state_.used;
    Vector greatest = Ops::all(0);
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < parts; ++j) {
      const Vector best = Ops::pick(improves(j), here[j] + Ops::all(length), Ops::load(row, j));
      Ops::store(best, row, j);
      greatest = Ops::max(greatest, used == ~Lanes{0} ? best : Ops::keep(Ops::mask(used, j), best));
    }
    Extent& extent = state_.extents[next];
    extent = {std::min(extent.least, least + length),
              hn::GetLane(hn::MaxOfLanes(typename Ops::Tag(), greatest))};
    state_.heap.offer(next, extent.least);
  }

  Distances& state_;
  const Graph& graph_;
  double beyond_;
};

template <std::size_t Width>
Lanes tight_arcs(const Distances& state, Slot slot, Buffer<TightArc>& arcs) {
  using Ops = Vectors<double, Width>;
  using Vector = typename Ops::Vector;
  constexpr std::size_t parts = Width / Ops::size;
  constexpr double slack = 1 + tie_tolerance;
  const Graph& graph = state.scope.graph;
  const Node v = state.dag.reached[slot];
  std::array<Vector, parts> here;
  Lanes reached = 0;
  HWY_UNROLL(16)
  for (std::size_t j = 0; j < parts; ++j) {
    here[j] = Ops::load(state.row(slot), j);
    reached |= Ops::lanes(here[j] < Ops::all(no_cutoff), j);
  }
  const double least = state.extents[slot].least;
  for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
    const Slot next = state.dag.slots[graph.heads[a]] - 1;
    const double length = graph.lengths[a];
    if (next == no_node || least + length > state.extents[next].greatest * slack) continue;
    Lanes tight = 0;
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < parts; ++j) {
      const Vector there = Ops::load(state.row(next), j);
      // Asking for a strictly farther head keeps ties from closing a cycle.
      const auto farther = hn::And(here[j] < there, there < Ops::all(no_cutoff));
      tight |=
          Ops::lanes(hn::And(farther, here[j] + Ops::all(length) <= there * Ops::all(slack)), j);
    }
    if (tight != 0) arcs.push_back({tight, next, static_cast<std::uint32_t>(a - graph.offsets[v])});
  }
  return reached;
}

}  // namespace

bool relax(Distances& state) {
  return with_width(state.width,
                    [&](auto width) HWY_ATTR { return Relaxation<width>(state).run(); });
}

Lanes tighten(const Distances& state, Slot slot, Buffer<TightArc>& arcs) {
  return with_width(state.width,
                    [&](auto width) HWY_ATTR { return tight_arcs<width>(state, slot, arcs); });
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(relax);
HWY_EXPORT(tighten);

Slot Distances::touch(Node v) {
  if (dag.slots[v] != 0) return dag.slot(v);
  // Its arcs are scanned soon, and within a cutoff they are seldom in the cache.
  prefetch(scope.graph.heads.data() + scope.graph.offsets[v]);
  prefetch(scope.graph.lengths.data() + scope.graph.offsets[v]);
  const Slot slot = dag.touch(v);
  dag.distances.resize(dag.distances.size() + width);
  std::fill_n(row(slot), width, no_cutoff);
  extents.push_back({no_cutoff, no_cutoff});
  if (scope.halo != nullptr) unsent.push_back(0);
  return slot;
}

bool relax_all(Distances& state) {
  return state.scope.simd.pick(HWY_DISPATCH_TABLE(relax))(state);
}

Lanes find_tight_arcs(const Distances& state, Slot slot, Buffer<TightArc>& arcs) {
  return state.scope.simd.pick(HWY_DISPATCH_TABLE(tighten))(state, slot, arcs);
}

}  // namespace betwixt
#endif
