#include "paths/accumulate/passes.hpp"

#include "paths/accumulate/scalar_cells.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/accumulate/passes.cpp"
#include <hwy/foreach_target.h>

#include "paths/accumulate/slab_seeds-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

template <class Ops, std::size_t Width>
class Slab : public SlabSeeds<Ops, Width> {
  using Base = SlabSeeds<Ops, Width>;
  using Base::alone, Base::parts, Base::batch_, Base::dag_, Base::first_, Base::paths_, Base::sums_;
  using Base::as_target, Base::distance, Base::seeds;
  using Base::dot, Base::forget_paths, Base::load, Base::only, Base::row_of, Base::store,
      Base::zeros;
  using Base::owns, Base::each_slot, Base::each_source, Base::each_visit;
  using typename Base::Cell, typename Base::Row, typename Base::Vector;

 public:
  using Base::Base;

  /// Returns false if a score overflows.
  bool run(std::span<const Pass> passes) {
    if (batch_.depths != nullptr) this->mark_depths();
    double credited = 0;
    for (const Pass& pass : passes) {
      const std::size_t top = pass.only_depth != 0 ? pass.only_depth : dag_.level_count() - 1;
      const std::size_t reached =
          pass.only_depth != 0 ? dag_.levels[top + 1].reached : dag_.live().size();
      const bool last = &pass == &passes.back();
      this->seed_targets(pass, reached, last);
      credited += sum_back(pass, top);
      if (batch_.feeders != nullptr) credited += credit_feeders(pass);
      if (credits_by_links(pass)) {
        if (batch_.leaves != nullptr) credited += credit_for_leaves(pass);
        if (last) forget_paths();
        continue;
      }
      // Nodes that come no nearer than the targets earn nothing, unless as their ends.
      const std::size_t earning = pass.only_depth != 0 && !pass.endpoints ? dag_.levels[top].reached
                                                                          : reached - batch_.sinks;
      const bool all = earning + batch_.sinks == dag_.live().size();
      credited += credit_nodes(pass, earning, last && all);
      if (last && !all) forget_paths();
    }
    return credited < no_cutoff;
  }

 private:
  /// For runs of links with one tail, the sum of what they bring it. Adding across the lanes is
  /// slow, so a tail is credited once for each run, and later, which spares a branch.
  struct Runs {
    static constexpr std::size_t most = 64;
    alignas(64) std::array<Cell, most * Width> beyond;
    std::array<Slot, most> tails;
  };

  /// Whether a node is to earn what its links do. That subtracts nothing, and takes longer.
  [[nodiscard]] bool credits_by_links(const Pass& pass) const {
    assert(!batch_.uneven_seeds || (pass.seed != Seed::linear && pass.squares == nullptr));
    return batch_.uneven_seeds && !pass.endpoints && pass.only_depth == 0;
  }

  /// Returns what it has credited the nodes with.
  double sum_back(const Pass& pass, std::size_t top) {
    const bool linear_arcs = pass.arcs != nullptr && pass.seed == Seed::linear;
    const bool arcs = pass.arcs != nullptr && !linear_arcs;
    const auto step = credits_by_links(pass)
                          ? (arcs ? &Slab::pull<true, true> : &Slab::pull<false, true>)
                          : (arcs ? &Slab::pull<true, false> : &Slab::pull<false, false>);
    double credited = 0;
    this->template each_level<Flow::backward>(sums_, 1, top + 1, [&](std::size_t level) HWY_ATTR {
      if (level == 0 || level != pass.only_depth) credited += (this->*step)(pass, level);
    });
    if (linear_arcs) credit_arcs_linearly(pass);
    return credited;
  }

  /// The lanes in which a slot is not the source.
  [[nodiscard]] HWY_INLINE Lanes passing(Slot slot) const {
    Lanes lanes = ~Lanes{0};
    each_source([&](Slot source, std::size_t lane) { lanes ^= Lanes{source == slot} << lane; });
    return lanes;
  }

  /// Adds the c of a level's heads to their tails', last link first. Returns what the nodes earned.
  template <bool ScoreArcs, bool ScoreNodes>
  HWY_NOINLINE double pull(const Pass& pass, std::size_t level) {
    double credited = 0;
    Cell* const sums = sums_;
    const Link* const links = dag_.links.data();
    const Lanes* const link_lanes = dag_.link_lanes.data();
    const CopyCounts copy_counts(batch_.copies);
    const unsigned first = first_;
    Row sum = zeros();
    Slot last_tail = no_node;
    std::size_t runs = 0;
    Row gathered = zeros();
    this->template each_link<Flow::backward>(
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
          if constexpr (ScoreNodes) {
            gathered = row_of([&](std::size_t j) HWY_ATTR {
              return beyond[j] + Ops::keep(Ops::mask(same_tail, 0), gathered[j]);
            });
            runs += same_tail == 0 ? 1U : 0U;
            runs_.tails[runs - 1] = link.tail;
            store(gathered, runs_.beyond.data(), runs - 1);
            if (HWY_UNLIKELY(runs == Runs::most)) {
              credited += credit_tails(pass, std::exchange(runs, 0));
              last_tail = no_node;
            }
          }
        });
    return ScoreNodes ? credited + credit_tails(pass, runs) : 0;
  }

  /// Credits the first `count` runs to their tails, and returns the total.
  HWY_NOINLINE double credit_tails(const Pass& pass, std::size_t count) {
    double credited = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Slot tail = runs_.tails[i];
      Row paths = load(paths_, tail);
      if (HWY_UNLIKELY(batch_.is_source[tail])) paths = only(passing(tail), paths);
      const double credit = dot(paths, load(runs_.beyond.data(), i));
      pass.nodes[dag_.node(tail)] += credit;
      credited += credit;
    }
    return credited;
  }

  /// No link leads to a leaf. Returns the total.
  HWY_NOINLINE double credit_for_leaves(const Pass& pass) {
    double credited = 0;
    for (const Node v : dag_.live().first(dag_.live().size() - batch_.sinks)) {
      if (batch_.leaves[v] == 0) continue;
      const Row paths = only(batch_.is_source[v] ? passing(v) : ~Lanes{0}, load(paths_, v));
      const double credit = dot(paths, seeds(pass, v, paths, batch_.leaves[v]));
      pass.nodes[v] += credit;
      credited += credit;
    }
    return credited;
  }

  /// An arc earns as a node at its middle would.
  HWY_NOINLINE void credit_arcs_linearly(const Pass& pass) {
    this->credit_arcs(pass, Width, [&](Link link, std::size_t /*level*/) HWY_ATTR {
      const Row paths = load(paths_, link.tail);
      const Row sums = load(sums_, link.head);
      return row_of([&](std::size_t j) HWY_ATTR {
        return paths[j] * sums[j] * (distance(link.tail, j) + distance(link.head, j));
      });
    });
  }

  /// Every path from a feeder passes the source s that it is swept with. So for each unit of
  /// their weight, s earns all its own targets: c(s) / x + ℓ(s). Returns the total.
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
  HWY_NOINLINE double credit_nodes(const Pass pass, std::size_t reached, bool clear) {
    const bool less_seeds = !pass.endpoints && pass.only_depth == 0;
    if (!pass.endpoints) {
      each_source([&](Slot slot, std::size_t lane) { sums_[slot * Width + lane] = Cell(); });
      if (pass.only_depth != 0) {
        each_visit(pass.only_depth, [&](Slot slot, Lanes lanes) HWY_ATTR {
          store(only(~lanes, load(sums_, slot)), sums_, slot);
        });
      }
    }
    double credited = 0;
    each_slot(
        reached, [&](Slot slot) HWY_ATTR __attribute__((always_inline)) {
          if (dag_.compact && slot + 16 < reached) prefetch(pass.nodes + dag_.reached[slot + 16]);
          const Row paths = load(paths_, slot);
          if (clear) store(zeros(), paths_, slot);
          if (!owns(slot)) return;
          Row sums = load(sums_, slot);
          if (less_seeds && this->target_lanes(slot) != 0) {
            const Row own = seeds(pass, slot, paths, as_target(slot));
            // A source's sum was set to zero above, and stays so.
            sums = row_of([&](std::size_t j) HWY_ATTR {
              return Ops::keep(Ops::positive(sums[j]), sums[j] - own[j]);
            });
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

  Runs runs_;
};

}  // namespace

bool run_passes(const Batch& batch, std::span<const Pass> passes) {
  if (batch.slab == 1) return run_slabs<Slab, 1, ScalarCells<double>>(batch, passes);
  if (batch.slab == slab_lanes) return run_slabs<Slab, slab_lanes>(batch, passes);
  return batch.slab == line_lanes ? run_slabs<Slab, line_lanes>(batch, passes)
                                  : run_slabs<Slab, min_width>(batch, passes);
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
