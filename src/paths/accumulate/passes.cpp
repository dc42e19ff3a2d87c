#include "paths/accumulate/passes.hpp"

#include "paths/accumulate/scalar_cells.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/accumulate/passes.cpp"
#include <hwy/foreach_target.h>

#include "paths/accumulate/slab_links-inl.hpp"
#include "paths/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

/// How many twins each node stands for, without a branch where all stand for one.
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

/// The lanes of a batch from `first` on, `Width` of them.
template <class Ops, std::size_t Width>
class Slab {
 public:
  Slab(const Batch& batch, unsigned first)
      : batch_(batch),
        dag_(*batch.dag),
        first_(first),
        paths_(reinterpret_cast<Cell*>(batch.paths)),
        sums_(reinterpret_cast<Cell*>(batch.sums)),
        links_(batch, all_lanes << first) {}

  /// Returns false if the counts come too near to overflowing.
  bool count_paths() {
    // A source is one node, even if it has twins.
    each_source(
        [&](Slot slot, std::size_t lane) { paths_[slot * Width + lane] = Cell(1 / copies(slot)); });
    // With weights a level depends on itself, and a ghost is visited a level after its owner.
    const bool weighted = dag_.weighted;
    Vector largest = Ops::all(0);
    for (std::size_t level = 0; level < dag_.level_count(); ++level) {
      if (!weighted) cross_border(Flow::forward, level);
      largest = Ops::max(largest, push(level));
      if (weighted) cross_border(Flow::forward, level);
    }
    const bool overflow = !(Ops::total(largest) < most_paths);
    if (!on_any_rank(batch_.halo, overflow)) return true;
    forget_paths();
    return false;
  }

  /// Returns false if a score overflows.
  bool run(std::span<const Pass> passes) {
    double credited = 0;
    for (const Pass& pass : passes) {
      const std::size_t top = pass.only_depth != 0 ? pass.only_depth : dag_.level_count() - 1;
      const std::size_t reached =
          pass.only_depth != 0 ? dag_.levels[top + 1].reached : dag_.live().size();
      const bool last = &pass == &passes.back();
      seed_targets(pass, reached, last);
      for (std::size_t level = top + 1; level-- > 0;) {
        if (level != pass.only_depth || level == 0)
          pass.arcs != nullptr ? pull<true>(pass, level) : pull<false>(pass, level);
        if (level != 0) cross_border(Flow::backward, level);
      }
      // Nodes that come no nearer than the targets earn nothing, unless as their ends.
      const std::size_t earning = pass.only_depth != 0 && !pass.endpoints ? dag_.levels[top].reached
                                                                          : reached - batch_.sinks;
      const bool all = earning + batch_.sinks == dag_.live().size();
      if (batch_.feeders != nullptr) credited += credit_feeders(pass);
      credited += credit_nodes(pass, earning, last && all);
      if (last && !all) forget_paths();
    }
    return credited < no_cutoff;
  }

 private:
  using Cell = typename Ops::Cell;
  using Vector = typename Ops::Vector;
  static constexpr std::size_t parts = Width / Ops::size;
  static constexpr Lanes all_lanes = (Lanes{1} << Width) - 1;
  /// The batch is one source, so every link is in its lane.
  static constexpr bool alone = std::is_same_v<Ops, ScalarCells<double>>;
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
  static HWY_INLINE Row load(const Cell* rows, Slot slot) {
    return row_of([&](std::size_t j) HWY_ATTR { return Ops::load(rows + slot * Width, j); });
  }
  static HWY_INLINE void store(const Row& row, Cell* rows, Slot slot) {
    HWY_UNROLL(8)
    for (std::size_t j = 0; j < parts; ++j) Ops::store(row[j], rows + slot * Width, j);
  }
  static HWY_INLINE double dot(const Row& a, const Row& b) {
    Vector sum = a[0] * b[0];
    HWY_UNROLL(8)
    for (std::size_t j = 1; j < parts; ++j) sum = sum + a[j] * b[j];
    return Ops::total(sum);
  }

  void forget_paths() {
    each_slot(dag_.live().size(), [&](Slot slot) { store(zeros(), paths_, slot); });
  }

  [[nodiscard]] HWY_INLINE bool owns(Slot slot) const {
    return batch_.halo == nullptr || batch_.halo->owns(dag_.node(slot));
  }
  /// CopyCounts are merged only where slots are nodes.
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
  template <class Visitor>
  HWY_INLINE void each_slot(std::size_t reached, const Visitor& visit) const {
    // Where a search came nearly everywhere, it is quicker to take all rows as they lie.
    const bool all = reached == dag_.live().size() && reached > batch_.rows / 4 * 3;
    const Node* const nodes = dag_.compact || all ? nullptr : dag_.live().data();
    for (std::size_t i = 0, count = all ? batch_.rows : reached; i < count; ++i)
      visit(nodes == nullptr ? static_cast<Slot>(i) : nodes[i]);
  }
  /// Calls visit(slot, the slab's lanes) for a level's visits.
  template <class Visitor>
  HWY_INLINE void each_visit(std::size_t level, const Visitor& visit) const {
    for (const Visit& found : dag_.level(level)) {
      if ((found.lanes >> first_ & all_lanes) != 0)
        visit(found.slot, found.lanes >> first_ & all_lanes);
    }
  }

  template <Flow Along, class Work>
  HWY_INLINE void each_link(std::size_t level, const Cell* rows, const Work& work) {
    if constexpr (alone) {
      const std::size_t first = dag_.levels[level].first_link;
      const std::size_t end = dag_.levels[level + 1].first_link;
      for (std::size_t i = first; i < end; ++i)
        work(Along == Flow::forward ? i : first + end - 1 - i);
    } else {
      links_.each<Along, Width>(level, rows, work);
    }
  }

  /// Adds the path counts of a level's tails to their heads'. Returns the largest counts.
  HWY_NOINLINE Vector push(std::size_t level) {
    Cell* const paths = paths_;
    const Link* const links = dag_.links.data();
    const Lanes* const link_lanes = dag_.link_lanes.data();
    const CopyCounts copy_counts(batch_.copies);
    const unsigned first = first_;
    Vector largest = Ops::all(0);
    each_link<Flow::forward>(
        level, paths, [&](std::size_t at) HWY_ATTR __attribute__((always_inline)) {
          const Link link = links[at];
          const Lanes lanes = alone ? 1 : link_lanes[at] >> first;
          const Vector factor = Ops::all(copy_counts[link.tail]);
          const Row sum = row_of([&](std::size_t j) HWY_ATTR {
            return Ops::load(paths + link.head * Width, j) +
                   factor * Ops::keep(Ops::mask(lanes, j), Ops::load(paths + link.tail * Width, j));
          });
          store(sum, paths, link.head);
          Vector most = sum[0];
          HWY_UNROLL(8)
          for (std::size_t j = 1; j < parts; ++j) most = Ops::max(most, sum[j]);
          largest = Ops::max(largest, most);
        });
    return largest;
  }

  /// Adds the c of a level's heads to their tails', last link first.
  template <bool ScoreArcs>
  HWY_NOINLINE void pull(const Pass& pass, std::size_t level) {
    Cell* const sums = sums_;
    const Link* const links = dag_.links.data();
    const Lanes* const link_lanes = dag_.link_lanes.data();
    const CopyCounts copy_counts(batch_.copies);
    const unsigned first = first_;
    Row sum = zeros();
    Slot last_tail = no_node;
    each_link<Flow::backward>(
        level, sums, [&](std::size_t at) HWY_ATTR __attribute__((always_inline)) {
          const Link link = links[at];
          const Lanes lanes = alone ? 1 : link_lanes[at] >> first;
          const Vector factor = Ops::all(copy_counts[link.tail]);
          const Row beyond = row_of([&](std::size_t j) HWY_ATTR {
            return factor * Ops::keep(Ops::mask(lanes, j), Ops::load(sums + link.head * Width, j));
          });
          // Links of one tail follow each other, and to read back the row just stored would stall.
          // The sum then goes on in registers, and the head's row is read in its place to spare a
          // branch.
          const Lanes same_tail =
              alone ? 0 : Lanes{0} - Lanes{std::exchange(last_tail, link.tail) == link.tail};
          const Row stored =
              load(sums, link.tail ^ ((link.tail ^ link.head) & static_cast<Slot>(same_tail)));
          sum = row_of([&](std::size_t j) HWY_ATTR {
            return Ops::pick(Ops::mask(same_tail, 0), sum[j] + beyond[j], stored[j] + beyond[j]);
          });
          store(sum, sums, link.tail);
          if constexpr (ScoreArcs) {
            if (dag_.compact && at >= 64) prefetch(pass.arcs + dag_.link_arcs[at - 64]);
            pass.arcs[dag_.link_arcs[at]] += dot(load(paths_, link.tail), beyond);
          }
        });
  }

  [[nodiscard]] HWY_INLINE Vector distance(Slot slot, std::size_t part) const {
    return !dag_.weighted
               ? Ops::load_real(batch_.depths + slot * Width, part)
               : Ops::load_real(dag_.distances.data() + std::size_t{slot} * batch_.width + first_,
                                part);
  }

  /// The seeds of all the node's copies and of its `leaves`, in the lanes that reach it. Calling it
  /// again gives the same bits, so that a node with no successors earns exactly nothing.
  [[nodiscard]] HWY_INLINE Row seeds(Seed kind, Slot slot, const Row& paths,
                                     double leaves = 0) const {
    const double* const targets = batch_.target_weights;
    const Vector weight =
        Ops::all((targets == nullptr ? 1 : targets[dag_.node(slot)]) * copies(slot) + leaves);
    return row_of([&](std::size_t j) HWY_ATTR {
      const Vector seed = weight * Ops::load_real(batch_.source_weights + first_, j);
      auto reached = Ops::positive(paths[j]);
      if (kind == Seed::path) return Ops::keep(reached, seed);
      Vector divisor = paths[j];
      if (HWY_UNLIKELY(kind == Seed::linear)) {
        divisor = divisor * Ops::keep(reached, distance(slot, j));
        reached = Ops::positive(divisor);
      }
      return Ops::keep(reached, seed / Ops::pick(reached, divisor, Ops::all(1)));
    });
  }

  /// Sets the sums to the seeds. With `clear` it leaves the path counts of the sinks zero.
  HWY_NOINLINE void seed_targets(const Pass& pass, std::size_t reached, bool clear) {
    for (std::size_t level = 0;
         pass.seed == Seed::linear && !dag_.weighted && level < dag_.level_count(); ++level) {
      each_visit(level, [&](Slot slot, Lanes lanes) HWY_ATTR {
        for (std::size_t j = 0; j < parts; ++j) {
          Ops::store_real(Ops::mask(lanes, j), Ops::all(static_cast<double>(level)),
                          batch_.depths + slot * Width, j);
        }
      });
    }
    if (pass.only_depth == 0) {
      for (const Node sink : dag_.live().last(batch_.sinks)) {
        store(seeds(pass.seed, sink, load(paths_, sink)), sums_, sink);
        if (clear) store(zeros(), paths_, sink);
      }
      each_slot(reached - batch_.sinks, [&](Slot slot) HWY_ATTR {
        const double leaves = batch_.leaves == nullptr ? 0 : batch_.leaves[slot];
        if (owns(slot)) store(seeds(pass.seed, slot, load(paths_, slot), leaves), sums_, slot);
      });
      each_source([&](Slot slot, std::size_t lane) { sums_[slot * Width + lane] = Cell(); });
      return;
    }
    each_slot(reached, [&](Slot slot) HWY_ATTR { store(zeros(), sums_, slot); });
    each_visit(pass.only_depth, [&](Slot slot, Lanes lanes) HWY_ATTR {
      const Row all = seeds(pass.seed, slot, load(paths_, slot));
      store(row_of([&](std::size_t j) HWY_ATTR { return Ops::keep(Ops::mask(lanes, j), all[j]); }),
            sums_, slot);
    });
  }

  /// Every path from a feeder passes the source s that it is swept with. So for each of its
  /// feeders, s earns all its own targets: c(s) / x + ℓ(s). Returns the total.
  double credit_feeders(const Pass& pass) {
    double credited = 0;
    each_source([&](Slot slot, std::size_t lane) {
      const double weight = batch_.source_weights[first_ + lane];
      const double targets = static_cast<double>(sums_[slot * Width + lane]) / weight +
                             (batch_.leaves == nullptr ? 0 : batch_.leaves[slot]);
      const double feeders = batch_.feeders[dag_.node(slot)];
      const double credit = feeders > 0 ? feeders * targets : 0;
      credited += credit;
      pass.nodes[dag_.node(slot)] += credit;
    });
    return credited;
  }

  /// Credits the nodes, and returns the total. With `clear` it leaves the path counts zero.
  HWY_NOINLINE double credit_nodes(const Pass& pass, std::size_t reached, bool clear) {
    const bool less_seeds = !pass.endpoints && pass.only_depth == 0;
    if (!pass.endpoints) {
      each_source([&](Slot slot, std::size_t lane) { sums_[slot * Width + lane] = Cell(); });
      if (pass.only_depth != 0) {
        each_visit(pass.only_depth, [&](Slot slot, Lanes lanes) HWY_ATTR {
          const Row sums = load(sums_, slot);
          store(row_of([&](std::size_t j)
                           HWY_ATTR { return Ops::keep(Ops::mask(~lanes, j), sums[j]); }),
                sums_, slot);
        });
      }
    }
    double credited = 0;
    each_slot(reached, [&](Slot slot) HWY_ATTR {
      if (dag_.compact && slot + 16 < reached) prefetch(pass.nodes + dag_.reached[slot + 16]);
      const Row paths = load(paths_, slot);
      if (clear) store(zeros(), paths_, slot);
      if (!owns(slot)) return;
      Row sums = load(sums_, slot);
      if (less_seeds) {
        const Row own = seeds(pass.seed, slot, paths);
        // A source's sum was set to zero above, and stays so.
        sums = row_of([&](std::size_t j)
                          HWY_ATTR { return Ops::keep(Ops::positive(sums[j]), sums[j] - own[j]); });
      }
      if (HWY_UNLIKELY(pass.seed == Seed::linear)) {
        sums = row_of([&](std::size_t j) HWY_ATTR {
          return sums[j] * Ops::all(2) * Ops::keep(Ops::positive(paths[j]), distance(slot, j));
        });
      }
      const Node v = dag_.node(slot);
      const double credit = dot(paths, sums);
      credited += credit;
      pass.nodes[v] += credit;
      if (HWY_LIKELY(pass.squares == nullptr && pass.by_source == nullptr)) return;
      const Row gains = row_of([&](std::size_t j) HWY_ATTR { return paths[j] * sums[j]; });
      if (pass.squares != nullptr) pass.squares[v] += dot(gains, gains);
      for (std::size_t j = 0; j < parts && pass.by_source != nullptr; ++j) {
        Ops::store_real(Ops::positive(paths[j]), gains[j],
                        pass.by_source + v * pass.stride + first_, j);
      }
    });
    return credited;
  }

  void cross_border(Flow flow, std::size_t level) const {
    if (batch_.border != nullptr)
      batch_.border->template send_across<Width>(flow, level, first_,
                                                 flow == Flow::forward ? paths_ : sums_);
  }

  const Batch batch_;
  const Dag& dag_;
  const unsigned first_;
  Cell* const paths_;
  Cell* const sums_;
  SlabLinks links_;
};

template <std::size_t Width, class Ops = Vectors<double, Width>>
bool run_slabs(const Batch& batch, std::span<const Pass> passes) {
  bool representable = true;
  for (unsigned first = 0; first < batch.sources.size(); first += Width) {
    Slab<Ops, Width> slab(batch, first);
    if (slab.count_paths()) {
      representable &= slab.run(passes);
      continue;
    }
    // Extended numbers are twice as wide, so half as many fit in a row.
    constexpr unsigned half = std::clamp<unsigned>(Width, min_width, line_lanes) / 2;
    for (unsigned part = first; part < first + Width; part += half) {
      Slab<ScalarCells<Extended>, half> narrow(batch, part);
      narrow.count_paths();
      representable &= narrow.run(passes);
    }
  }
  return representable;
}

}  // namespace

bool run_passes(const Batch& batch, std::span<const Pass> passes) {
  if (batch.slab == 1) return run_slabs<1, ScalarCells<double>>(batch, passes);
  if (batch.slab == slab_lanes) return run_slabs<slab_lanes>(batch, passes);
  return batch.slab == line_lanes ? run_slabs<line_lanes>(batch, passes)
                                  : run_slabs<min_width>(batch, passes);
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(run_passes);

bool accumulate(const Batch& batch, std::span<const Pass> passes) {
  // Copies and leaves are looked up by slot.
  assert(!batch.dag->compact || (batch.copies == nullptr && batch.leaves == nullptr));
  assert(batch.sinks == 0 || batch.leaves != nullptr);
  assert(batch.dag->link_lanes.size() >= batch.dag->links.size() + link_padding);
  return batch.simd.pick(HWY_DISPATCH_TABLE(run_passes))(batch, passes);
}

}  // namespace betwixt
#endif
