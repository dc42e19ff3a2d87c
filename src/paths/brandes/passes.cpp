#include "paths/brandes/passes.hpp"

#include "paths/brandes/scalar_rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/passes.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/tile_target_terms-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

template <class Ops, std::size_t Width>
class Tile : public TileTargetTerms<Ops, Width> {
  using Base = TileTargetTerms<Ops, Width>;
  using Base::as_target, Base::distance, Base::paths_to, Base::target_terms;
  using Base::dot, Base::forget_paths, Base::load, Base::only, Base::row_of, Base::store,
      Base::zeros;
  using Base::one_source, Base::parts, Base::batch_, Base::dag_, Base::first_, Base::paths_,
      Base::sums_;
  using Base::owns, Base::each_source, Base::each_visit;
  using typename Base::Element, typename Base::Row, typename Base::Vector;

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
      const bool clear = &pass == &passes.back() && !this->has_short_counts();
      this->add_target_terms(pass, reached);
      credited += sum_back(pass, top);
      if (batch_.pendant_sources != nullptr) credited += credit_pendant_sources(pass);
      if (pass.ends != nullptr) credit_ends(pass);
      if (credits_by_dag_arcs(pass)) {
        if (batch_.leaves != nullptr) credited += credit_for_leaves(pass);
        if (clear) forget_paths();
        continue;
      }
      // Nodes first reached at the targets' depth can get credit only as end points.
      const std::size_t credited_nodes = pass.only_depth != 0 && !pass.endpoints
                                             ? dag_.levels[top].reached
                                             : reached - batch_.sinks;
      const bool all = credited_nodes == dag_.live().size();
      credited += credit_nodes(pass, credited_nodes, clear && all);
      if (clear && !all) forget_paths();
    }
    return credited < no_cutoff;
  }

 private:
  /// Whether a node gets the sum of its arcs' credit. That is slower, but avoids cancellation.
  [[nodiscard]] bool credits_by_dag_arcs(const Pass& pass) const {
    assert(!batch_.nonuniform_terms ||
           (pass.target_term != TargetTerm::linear && pass.squares == nullptr));
    return batch_.nonuniform_terms && !pass.endpoints && pass.only_depth == 0;
  }

  /// The backward pass. Returns the total credit that it gave to nodes.
  double sum_back(const Pass& pass, std::size_t top) {
    const bool linear_arcs = pass.arcs != nullptr && pass.target_term == TargetTerm::linear;
    const bool arcs = pass.arcs != nullptr && !linear_arcs;
    const auto step = credits_by_dag_arcs(pass)
                          ? (arcs ? &Tile::pull<true, true> : &Tile::pull<false, true>)
                          : (arcs ? &Tile::pull<true, false> : &Tile::pull<false, false>);
    double credited = 0;
    this->template each_level<Flow::backward>(sums_, 1, top + 1, [&](std::size_t level) HWY_ATTR {
      if (level == 0 || level != pass.only_depth) credited += (this->*step)(pass, level);
    });
    if (linear_arcs) credit_arcs_linearly(pass);
    return credited;
  }

  /// The lanes in which a slot is not the source.
  [[nodiscard]] HWY_INLINE Lanes non_source_lanes(Slot slot) const {
    Lanes lanes = ~Lanes{0};
    each_source([&](Slot source, std::size_t lane) { lanes ^= Lanes{source == slot} << lane; });
    return lanes;
  }

  /// Adds c(head) to c(tail) for a level's DAG arcs, last arc first. Returns the nodes' credit.
  template <bool ScoreArcs, bool ScoreNodes>
  HWY_NOINLINE double pull(const Pass pass, std::size_t level) {
    double credited = 0;
    Element* const sums = sums_;
    // Short counts start at 1, and not at 1 / k(s).
    const CopyCounts copy_counts(level == 0 && this->has_short_counts() ? nullptr : batch_.copies);
    const unsigned first = first_;
    const bool fetch_ahead = !one_source && batch_.fetch_ahead;
    const bool shares_arcs = batch_.shares_arcs;
    const auto pull_along = [&](const auto dag_arcs) HWY_ATTR __attribute__((always_inline)) {
      for (std::size_t i = 0; i < dag_arcs.size();) {
        const Slot tail = dag_arcs.at(i).tail;
        const double copies = copy_counts[tail];
        const Row paths = ScoreArcs || ScoreNodes ? paths_to(tail) : zeros();
        Row beyond = zeros();
        do {
          if (fetch_ahead) dag_arcs.fetch_ahead(i, sums, Width);
          const PassArc dag_arc = dag_arcs.template at<ScoreArcs>(i);
          const Row incoming =
              only(one_source ? 1 : dag_arc.lanes >> first, load(sums, dag_arc.head));
          beyond = row_of([&](std::size_t j) HWY_ATTR {
            return one_source ? incoming[j] : beyond[j] + incoming[j];
          });
          if constexpr (ScoreArcs) {
            if (dag_.compact && i + 64 < dag_arcs.size())
              prefetch(pass.arcs + *dag_arcs.template at<true>(i + 64).arc);
            add_to(pass.arcs[*dag_arc.arc], copies * dot(paths, incoming), shares_arcs);
          }
        } while (++i < dag_arcs.size() && !one_source && dag_arcs.at(i).tail == tail);
        store(row_of([&](std::size_t j) HWY_ATTR {
                return Ops::load(sums + tail * Width, j) + Ops::all(copies) * beyond[j];
              }),
              sums, tail);
        if constexpr (ScoreNodes) {
          const double credit = copies * dot(HWY_UNLIKELY(batch_.is_source[tail])
                                                 ? only(non_source_lanes(tail), paths)
                                                 : paths,
                                             beyond);
          pass.nodes[dag_.node(tail)] += credit;
          credited += credit;
        }
      }
    };
    this->template each_range<Flow::backward>(level, pull_along);
    return credited;
  }

  /// Credits each node for the paths to its leaves, which the DAG omits. Returns the total.
  HWY_NOINLINE double credit_for_leaves(const Pass& pass) {
    double credited = 0;
    for (const Node v : dag_.live().first(dag_.live().size() - batch_.sinks)) {
      if (batch_.leaves[v] == 0) continue;
      const Row paths = only(batch_.is_source[v] ? non_source_lanes(v) : ~Lanes{0}, paths_to(v));
      const double credit = dot(paths, target_terms(pass, v, paths, batch_.leaves[v]));
      pass.nodes[v] += credit;
      credited += credit;
    }
    return credited;
  }

  /// With linear scaling, an arc is credited like a node at its midpoint.
  HWY_NOINLINE void credit_arcs_linearly(const Pass& pass) {
    this->credit_arcs(pass, Width, [&](PassArc dag_arc, std::size_t /*level*/) HWY_ATTR {
      const Row paths = paths_to(dag_arc.tail);
      const Row sums = load(sums_, dag_arc.head);
      return row_of([&](std::size_t j) HWY_ATTR {
        return paths[j] * sums[j] * (distance(dag_arc.tail, j) + distance(dag_arc.head, j));
      });
    });
  }

  /// Every path from a pendant source passes the source s that it is folded into. So for each unit
  /// of pendant weight, s gets the weight of all its targets: c(s) / x + ℓ(s). Returns the total.
  double credit_pendant_sources(const Pass& pass) {
    double credited = 0;
    each_source([&](Slot slot, std::size_t lane) {
      const double weight = batch_.source_weights[first_ + lane];
      const double targets = static_cast<double>(sums_[slot * Width + lane]) / weight +
                             (batch_.leaves == nullptr ? 0 : batch_.leaves[slot]);
      const double pendant_sources = batch_.pendant_sources[dag_.node(slot)];
      const double credit = pendant_sources > 0 ? pendant_sources * targets : 0;
      credited += credit;
      pass.nodes[dag_.node(slot)] += credit;
    });
    return credited;
  }

  /// Fills pass.ends: a source gets σ × c, and a target gets σ × its target term.
  HWY_NOINLINE void credit_ends(const Pass pass) {
    each_source([&](Slot slot, std::size_t lane) HWY_ATTR {
      pass.ends[dag_.node(slot)] += dot(only(Lanes{1} << lane, paths_to(slot)), load(sums_, slot));
    });
    this->each_slot(
        dag_.live().size(), [&](Slot slot) HWY_ATTR __attribute__((always_inline)) {
          Row paths = paths_to(slot);
          if (HWY_UNLIKELY(batch_.is_source[slot])) paths = only(non_source_lanes(slot), paths);
          const Row pair_weight = this->pair_weights_of(slot, as_target(slot));
          pass.ends[dag_.node(slot)] += Base::total(row_of([&](std::size_t j) HWY_ATTR {
            return pass.target_term == TargetTerm::path
                       ? paths[j] * pair_weight[j]
                       : Ops::keep(Ops::positive(paths[j]), pair_weight[j]);
          }));
        });
  }

  /// Each source's dependency on a node: σ × c, where c may be taken without its target term. The
  /// caller has zeroed a source's own c.
  [[nodiscard]] HWY_INLINE Row dependencies_of(const Pass& pass, Slot slot, const Row& paths,
                                               bool less_target_terms) const {
    Row sums = load(sums_, slot);
    if (less_target_terms && pass.target_term == TargetTerm::pair) {
      // σ × target term is the pair's weight, up to rounding, which saves a division.
      const Row pair_weight = this->pair_weights_of(slot, as_target(slot));
      return row_of([&](std::size_t j) HWY_ATTR {
        const Vector dependency = paths[j] * sums[j] - pair_weight[j];
        return Ops::keep(Ops::above(dependency, pair_weight[j] * Ops::all(0x1p-51)), dependency);
      });
    }
    if (less_target_terms) {
      const Row own = target_terms(pass, slot, paths, as_target(slot));
      sums = row_of([&](std::size_t j)
                        HWY_ATTR { return Ops::keep(Ops::positive(sums[j]), sums[j] - own[j]); });
    }
    return row_of([&](std::size_t j) HWY_ATTR {
      if (HWY_LIKELY(pass.target_term != TargetTerm::linear)) return paths[j] * sums[j];
      return paths[j] * sums[j] * Ops::all(2) *
             Ops::keep(Ops::positive(paths[j]), distance(slot, j));
    });
  }

  /// Credits the nodes, and returns the total. With `clear` it leaves the path counts zero.
  HWY_NOINLINE double credit_nodes(const Pass pass, std::size_t reached, bool clear) {
    const bool less_target_terms = !pass.endpoints && pass.only_depth == 0;
    if (!pass.endpoints) {
      each_source([&](Slot slot, std::size_t lane) { sums_[slot * Width + lane] = Element(); });
      if (pass.only_depth != 0) {
        each_visit(pass.only_depth, [&](Slot slot, Lanes lanes) HWY_ATTR {
          store(only(~lanes, load(sums_, slot)), sums_, slot);
        });
      }
    }
    double credited = 0;
    this->each_row(
        reached, [&](Slot slot) HWY_ATTR __attribute__((always_inline)) {
          if (dag_.compact && slot + 16 < reached) prefetch(pass.nodes + dag_.reached[slot + 16]);
          const Row paths = paths_to(slot);
          if (clear) store(zeros(), paths_, slot);
          if (!owns(slot)) return;
          const Row dependencies = dependencies_of(pass, slot, paths, less_target_terms);
          const Node v = dag_.node(slot);
          const double credit = Base::total(dependencies);
          credited += credit;
          pass.nodes[v] += credit;
          if (HWY_LIKELY(pass.squares == nullptr && pass.by_source == nullptr)) return;
          if (pass.squares != nullptr) pass.squares[v] += dot(dependencies, dependencies);
          for (std::size_t j = 0; j < parts && pass.by_source != nullptr; ++j) {
            Ops::store_real(Ops::positive(paths[j]), dependencies[j],
                            pass.by_source + v * pass.stride + first_, j);
          }
        });
    return credited;
  }
};

}  // namespace

bool run_passes(const Batch& batch, std::span<const Pass> passes) {
  if (batch.tile == 1) return run_tiles<Tile, 1, ScalarRows<double>>(batch, passes);
  if (batch.tile == tile_lanes) return run_on_shortest_counts<Tile, tile_lanes>(batch, passes);
  return batch.tile == line_lanes ? run_on_shortest_counts<Tile, line_lanes>(batch, passes)
                                  : run_tiles<Tile, min_width>(batch, passes);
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
  assert(batch.dag->arc_lanes.size() > batch.dag->dag_arcs.size());
  return batch.simd.pick(HWY_DISPATCH_TABLE(run_passes))(batch, passes);
}

}  // namespace betwixt
#endif
