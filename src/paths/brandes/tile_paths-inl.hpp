// The base of every pass over a tile: its rows, its DAG arcs, and the forward pass for σ. Highway
// compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_TILE_PATHS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_TILE_PATHS_INL
#undef BETWIXT_TILE_PATHS_INL
#else
#define BETWIXT_TILE_PATHS_INL
#endif

#include <atomic>

#include "paths/brandes/scalar_rows.hpp"
#include "paths/brandes/tile_dag_arcs-inl.hpp"
#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// k(v) by slot. A null array reads as all 1, without a branch.
class CopyCounts {
 public:
  explicit CopyCounts(const double* copies)
      : copies_(copies == nullptr ? &one : copies), any_(copies == nullptr ? 0 : ~Slot{0}) {}
  double operator[](Slot slot) const { return copies_[slot & any_]; }

 private:
  static constexpr double one = 1;
  const double* copies_;
  Slot any_;
};

/// Adds to a sum, which other workers may be adding to if it is `shared`.
HWY_INLINE void add_to(double& sum, double amount, bool shared) {
  if (HWY_UNLIKELY(shared)) {
    std::atomic_ref(sum).fetch_add(amount, std::memory_order_relaxed);
  } else {
    sum += amount;
  }
}

/// The lanes of a batch from `first` on, `Width` of them.
template <class Ops, std::size_t Width>
class TilePaths {
 public:
  TilePaths(const Batch& batch, unsigned first)
      : batch_(batch),
        dag_(*batch.dag),
        first_(first),
        paths_(reinterpret_cast<Element*>(batch.paths)),
        sums_(reinterpret_cast<Element*>(batch.sums)),
        dag_arcs_(batch, all_lanes << first) {}

  /// Returns false if the counts come too near to overflowing.
  bool count_paths() {
    // A source is one node even if it has twins, so 1 / k(s) cancels the k(s) that push() applies.
    each_source([&](Slot slot, std::size_t lane) {
      paths_[slot * Width + lane] = Element(1 / copies(slot));
    });
    Vector largest = Ops::all(0);
    each_level<Flow::forward>(paths_, 1, dag_.level_count(), [&](std::size_t level) HWY_ATTR {
      largest = Ops::max(largest, push(level, batch_.copies));
    });
    const bool overflow = !(Ops::total(largest) < most_paths);
    if (!on_any_rank(batch_.halo, overflow)) return true;
    forget_paths();
    return false;
  }

 protected:
  using Element = typename Ops::Element;
  using Vector = typename Ops::Vector;
  static constexpr std::size_t parts = Width / Ops::size;
  static constexpr Lanes all_lanes = ~Lanes{0} >> (max_lanes - Width);
  /// The batch is one source, so every DAG arc is in its lane.
  static constexpr bool one_source = std::is_same_v<Ops, ScalarRows<double>>;
  using Row = std::array<Vector, parts>;

  template <class Make>
  static HWY_INLINE Row row_of(const Make& make) {
    Row row;
    HWY_UNROLL(8)
    for (std::size_t j = 0; j < parts; ++j) row[j] = make(j);
    return row;
  }
  static HWY_INLINE Row zeros() {
    return row_of([](std::size_t) HWY_ATTR { return Ops::all(0); });
  }
  static HWY_INLINE Row load(const Element* rows, std::size_t slot) {
    return row_of([&](std::size_t j) HWY_ATTR { return Ops::load(rows + slot * Width, j); });
  }
  static HWY_INLINE void store(const Row& row, Element* rows, std::size_t slot) {
    HWY_UNROLL(8)
    for (std::size_t j = 0; j < parts; ++j) Ops::store(row[j], rows + slot * Width, j);
  }
  static HWY_INLINE double dot(const Row& a, const Row& b) {
    Vector sum = a[0] * b[0];
    HWY_UNROLL(8)
    for (std::size_t j = 1; j < parts; ++j) sum = sum + a[j] * b[j];
    return Ops::total(sum);
  }
  static HWY_INLINE double total(const Row& row) {
    Vector sum = row[0];
    HWY_UNROLL(8)
    for (std::size_t j = 1; j < parts; ++j) sum = sum + row[j];
    return Ops::total(sum);
  }

  void forget_paths() {
    each_slot(dag_.live().size(), [&](Slot slot) { store(zeros(), paths_, slot); });
  }

  [[nodiscard]] HWY_INLINE bool owns(Slot slot) const {
    return batch_.halo == nullptr || batch_.halo->owns(dag_.node(slot));
  }
  /// Indexed by slot: with twins, the DAG is never compact.
  [[nodiscard]] HWY_INLINE double copies(Slot slot) const {
    return batch_.copies == nullptr ? 1 : batch_.copies[slot];
  }

  template <class Visitor>
  HWY_INLINE void each_source(const Visitor& visit) const {
    for (std::size_t lane = 0; lane < Width && first_ + lane < batch_.sources.size(); ++lane) {
      if (batch_.sources[first_ + lane] != no_node)
        visit(dag_.slot(batch_.sources[first_ + lane]), lane);
    }
  }
  /// Calls visit(slot) for the first `count` live nodes, and fetch(slot) 12 slots ahead.
  template <class Visitor, class Fetch>
  HWY_INLINE void each_slot(std::size_t count, const Visitor& visit, const Fetch& fetch) const {
    // If the search reached nearly every node, it is faster to take all rows in memory order.
    const bool all = count == dag_.live().size() && count > batch_.rows / 8 * 7;
    const Node* const nodes = dag_.compact || all ? nullptr : dag_.live().data();
    const auto slot = [&](std::size_t i) {
      return nodes == nullptr ? static_cast<Slot>(i) : nodes[i];
    };
    for (std::size_t i = 0, end = all ? batch_.rows : count; i < end; ++i) {
      if constexpr (!one_source) fetch(slot(std::min(i + 12, end - 1)));
      visit(slot(i));
    }
  }
  template <class Visitor>
  HWY_INLINE void each_slot(std::size_t count, const Visitor& visit) const {
    each_slot(count, visit, [paths = paths_](Slot slot) { fetch_row(paths, slot); });
  }
  static HWY_INLINE void fetch_row(const Element* rows, std::size_t slot) {
    for (std::size_t cell = 0; cell < Width; cell += 64 / sizeof(Element))
      prefetch(rows + slot * Width + cell);
  }
  /// Calls visit(slot, the tile's lanes) for a level's visits.
  template <class Visitor>
  HWY_INLINE void each_visit(std::size_t level, const Visitor& visit) const {
    for (const Visit& found : dag_.level(level)) {
      if ((found.lanes >> first_ & all_lanes) != 0)
        visit(found.slot, found.lanes >> first_ & all_lanes);
    }
  }

  /// Calls work(PassArcs) for each range of a level's DAG arcs.
  template <Flow Along, class Work>
  HWY_INLINE void each_range(std::size_t level, const Work& work) {
    if constexpr (one_source) {
      const auto [first, end] = dag_.arcs_of_level(level);
      work(PassArcs<Along, false>(dag_, first, end - first, nullptr));
    } else {
      dag_arcs_.each<Along>(level, work);
    }
  }
  /// Calls work(PassArc) for a level's DAG arcs, and prefetches `rows` of `cells` elements.
  template <Flow Along, bool WithArcs = false, class Work>
  HWY_INLINE void each_dag_arc(std::size_t level, const Element* rows, const Work& work,
                               std::size_t cells = Width) {
    const bool fetch_ahead = !one_source && batch_.fetch_ahead;
    each_range<Along>(
        level, [&](const auto dag_arcs) HWY_ATTR __attribute__((always_inline)) {
          for (std::size_t i = 0; i < dag_arcs.size(); ++i) {
            if (fetch_ahead) dag_arcs.fetch_ahead(i, rows, cells);
            work(dag_arcs.template at<WithArcs>(i));
          }
        });
  }

  /// Calls step(level) for the first `levels` levels in flow order, and copies the results in
  /// `rows` to the ghosts. A slot has `columns` rows.
  template <Flow Along, class Step>
  HWY_INLINE void each_level(Element* rows, std::size_t columns, std::size_t levels,
                             const Step& step) const {
    const auto exchange_with_halo = [&](std::size_t level) {
      if (batch_.halo_arcs != nullptr)
        batch_.halo_arcs->template send_across<Width>(Along, level, first_, rows, columns);
    };
    for (std::size_t i = 0; i < levels; ++i) {
      const std::size_t level = Along == Flow::forward ? i : levels - 1 - i;
      // With weights, arcs can stay within a level, and a ghost is visited a level after its owner.
      const bool crosses_first = Along == Flow::forward && !dag_.weighted;
      if (crosses_first) exchange_with_halo(level);
      step(level);
      if (!crosses_first && (Along == Flow::forward || level != 0)) exchange_with_halo(level);
    }
  }

  static HWY_INLINE Row only(Lanes lanes, const Row& row) {
    return row_of([&](std::size_t j) HWY_ATTR { return Ops::keep(Ops::mask(lanes, j), row[j]); });
  }
  /// Adds the lanes' dependencies to `sum`, and their squares to `squares`.
  static HWY_INLINE void add_with_squares(const Row& dependencies, double& sum, double& squares,
                                          bool shared = false) {
    add_to(sum, total(dependencies), shared);
    add_to(squares, dot(dependencies, dependencies), shared);
  }
  /// Credits each DAG arc with dependencies(arc, level). That happens on the rank that owns the
  /// arc's tail in the user's graph.
  template <class Dependencies>
  HWY_INLINE void credit_arcs(const Pass& pass, std::size_t cells,
                              const Dependencies& dependencies) {
    for (std::size_t level = 0; level < dag_.level_count(); ++level) {
      const auto credit = [&](PassArc dag_arc) HWY_ATTR {
        add_with_squares(only(dag_arc.lanes >> first_, dependencies(dag_arc, level)),
                         pass.arcs[*dag_arc.arc], pass.arc_squares[*dag_arc.arc],
                         batch_.shares_arcs);
      };
      batch_.mirrored ? each_dag_arc<Flow::forward, true>(level, sums_, credit, cells)
                      : each_dag_arc<Flow::backward, true>(level, sums_, credit, cells);
    }
  }

  /// Adds k(tail) × σ(tail) to σ(head) for a level's DAG arcs. For doubles, returns the largest
  /// counts.
  HWY_NOINLINE Vector push(std::size_t level, const double* copies) {
    Element* const paths = paths_;
    const unsigned first = first_;
    Vector largest = Ops::all(0);
    const auto with = [&](auto twins) HWY_ATTR __attribute__((always_inline)) {
      each_dag_arc<Flow::forward>(
          level, paths, [&](PassArc dag_arc) HWY_ATTR __attribute__((always_inline)) {
            Row incoming = load(paths, dag_arc.tail);
            if constexpr (twins) {
              // Clamping is safe: a 16-bit count with more copies overflows anyway.
              const Vector factor =
                  Ops::all(sizeof(Element) == 2 ? std::min(copies[dag_arc.tail], 65535.0)
                                                : copies[dag_arc.tail]);
              incoming = row_of([&](std::size_t j) HWY_ATTR { return factor * incoming[j]; });
            }
            incoming = only(dag_arc.lanes >> first, incoming);
            const Row sum = row_of([&](std::size_t j) HWY_ATTR {
              return Ops::add(Ops::load(paths + dag_arc.head * Width, j), incoming[j]);
            });
            store(sum, paths, dag_arc.head);
            if constexpr (std::is_same_v<Element, double>) {
              Vector most = sum[0];
              HWY_UNROLL(8)
              for (std::size_t j = 1; j < parts; ++j) most = Ops::max(most, sum[j]);
              largest = Ops::max(largest, most);
            }
          });
    };
    copies == nullptr ? with(std::false_type()) : with(std::true_type());
    return largest;
  }

  const Batch batch_;
  const Dag& dag_;
  const unsigned first_;
  Element* const paths_;
  Element* const sums_;

 private:
  TileDagArcs dag_arcs_;
};

/// Runs the passes on each tile whose first lane is in `lanes`. Tile is a TilePaths with
/// run(passes). Returns false if a score overflows.
template <template <class, std::size_t> class Tile, std::size_t Width,
          class Ops = Vectors<double, Width>>
bool run_tiles(const Batch& batch, std::span<const Pass> passes, Lanes lanes = ~Lanes{0}) {
  bool representable = true;
  for (unsigned first = 0; first < batch.sources.size(); first += Width) {
    if ((lanes >> first & 1U) == 0) continue;
    Tile<Ops, Width> tile(batch, first);
    if (tile.count_paths()) {
      representable &= tile.run(passes);
      continue;
    }
    // Extended numbers are twice as wide, so half as many fit in a row.
    constexpr unsigned half = std::clamp<unsigned>(Width, min_width, line_lanes) / 2;
    for (unsigned part = first; part < first + Width; part += half) {
      Tile<ScalarRows<Extended>, half> narrow(batch, part);
      narrow.count_paths();
      representable &= narrow.run(passes);
    }
  }
  return representable;
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
