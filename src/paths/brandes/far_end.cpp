#include "paths/brandes/far_end.hpp"

#include "paths/brandes/scalar_rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/far_end.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/tile_paths-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

template <class Ops, std::size_t Width>
class FarEndTile : public TilePaths<Ops, Width> {
  using Base = TilePaths<Ops, Width>;
  using Base::batch_, Base::dag_, Base::first_, Base::paths_, Base::sums_;
  using Base::each_slot, Base::each_source, Base::load, Base::only, Base::row_of, Base::store,
      Base::zeros;
  using typename Base::Element, typename Base::Row;

 public:
  using Base::Base;

  bool run(std::span<const Pass> passes) {
    const Pass& pass = passes.front();
    if (by_hops_ != nullptr) split_paths_by_hops();
    add_target_terms();
    spread<Flow::backward>(sums_);
    if (pass.arcs != nullptr) {
      this->credit_arcs(pass, columns_ * Width, [&](PassArc dag_arc, std::size_t level) HWY_ATTR {
        return dependencies(dag_arc.tail, dag_arc.head, level, 0);
      });
    }
    credit_nodes(pass);
    return true;
  }

 private:
  static HWY_INLINE Row plus(const Row& a, const Row& b) {
    return row_of([&](std::size_t j) HWY_ATTR { return a[j] + b[j]; });
  }
  static HWY_INLINE Row times(const Row& a, const Row& b) {
    return row_of([&](std::size_t j) HWY_ATTR { return a[j] * b[j]; });
  }

  /// Sets a slot's row for 0 hops, and zeroes its other rows.
  HWY_INLINE void start(Element* rows, Slot slot, const Row& first) const {
    store(first, rows, slot * columns_);
    for (std::size_t hops = 1; hops < columns_; ++hops)
      store(zeros(), rows, slot * columns_ + hops);
  }

  HWY_NOINLINE void split_paths_by_hops() {
    each_slot(dag_.live().size(), [&](Slot slot) HWY_ATTR { start(by_hops_, slot, zeros()); });
    each_source([&](Slot slot, std::size_t lane) {
      by_hops_[slot * columns_ * Width + lane] = Element(1);
    });
    spread<Flow::forward>(by_hops_);
  }

  HWY_NOINLINE void add_target_terms() {
    const double* const targets = batch_.target_weights;
    each_slot(dag_.live().size(), [&](Slot slot) HWY_ATTR {
      const auto weight = Ops::all(targets == nullptr ? 1 : targets[dag_.node(slot)]);
      const Row paths = load(paths_, slot);
      start(sums_, slot, row_of([&](std::size_t j) HWY_ATTR {
              const auto reached = Ops::positive(paths[j]);
              const auto pair_weight = weight * Ops::load_real(batch_.source_weights + first_, j);
              return Ops::keep(reached, pair_weight / Ops::pick(reached, paths[j], Ops::all(1)));
            }));
    });
    each_source(
        [&](Slot slot, std::size_t lane) { sums_[slot * columns_ * Width + lane] = Element(); });
  }

  /// Along every DAG arc, adds one end's row for h hops to the other end's row for h + 1.
  template <Flow Along, std::size_t Cap = 0>
  HWY_NOINLINE void spread(Element* rows) {
    // The usual caps are worth loops of their own, which the compiler unrolls.
    if constexpr (Cap == 0 && Width >= line_lanes / 2 && Along == Flow::backward) {
      if (batch_.hop_cap == 3) return spread<Along, 3>(rows);
      if (batch_.hop_cap == 4) return spread<Along, 4>(rows);
    }
    const unsigned first = first_;
    const std::size_t any_cap = columns_ - 1;
    const auto pass_on = [&](PassArc dag_arc) HWY_ATTR __attribute__((always_inline)) {
      const std::size_t cap = Cap != 0 ? Cap : any_cap;
      const Lanes lanes = Base::one_source ? 1 : dag_arc.lanes >> first;
      const Element* HWY_RESTRICT const from =
          rows + (Along == Flow::forward ? dag_arc.tail : dag_arc.head) * (cap + 1) * Width;
      Element* HWY_RESTRICT const to =
          rows + (Along == Flow::forward ? dag_arc.head : dag_arc.tail) * (cap + 1) * Width;
      for (std::size_t hops = 1; hops < cap; ++hops)
        store(plus(load(to, hops), only(lanes, load(from, hops - 1))), to, hops);
      store(plus(load(to, cap), only(lanes, plus(load(from, cap - 1), load(from, cap)))), to, cap);
    };
    this->template each_level<Along>(
        rows, columns_, dag_.level_count(), [&](std::size_t level) HWY_ATTR {
          this->template each_dag_arc<Along>(level, rows, pass_on,
                                             ((Cap != 0 ? Cap : any_cap) + 1) * Width);
        });
  }

  /// The credit from the paths to `before` that go on to targets at least `least` hops from
  /// `after`. If levels are depths, it is valid only in the lanes that reach `before` at `depth`.
  [[nodiscard]] HWY_INLINE Row dependencies(Slot before, Slot after, std::size_t depth,
                                            std::size_t least) const {
    const std::size_t end = by_hops_ == nullptr ? std::min(depth + 1, columns_) : columns_;
    Row nearer = zeros();
    Row dependency = zeros();
    for (std::size_t hops = least; hops < end; ++hops) {
      const Row so_far = plus(nearer, load(sums_, after * columns_ + hops));
      const Row beyond = plus(nearer, so_far);
      dependency = by_hops_ == nullptr
                       ? beyond
                       : plus(dependency, times(load(by_hops_, before * columns_ + hops), beyond));
      nearer = so_far;
    }
    return by_hops_ == nullptr ? times(load(paths_, before), dependency) : dependency;
  }

  /// Leaves the path counts zero.
  HWY_NOINLINE void credit_nodes(const Pass& pass) {
    const auto credit = [&](Slot slot, Lanes lanes, std::size_t depth) HWY_ATTR {
      const Node v = dag_.node(slot);
      if (this->owns(slot))
        Base::add_with_squares(only(lanes, dependencies(slot, slot, depth, pass.endpoints ? 0 : 1)),
                               pass.nodes[v], pass.squares[v]);
      store(only(~lanes, load(paths_, slot)), paths_, slot);
    };
    // Only the levels below the cap need their depth. All other visits are taken in memory order.
    const std::size_t near = by_hops_ == nullptr ? std::min(columns_ - 1, dag_.level_count()) : 0;
    for (std::size_t level = 0; level < near; ++level)
      this->each_visit(level, [&](Slot slot, Lanes lanes) HWY_ATTR { credit(slot, lanes, level); });
    each_slot(dag_.live().size(), [&](Slot slot) HWY_ATTR { credit(slot, ~Lanes{0}, columns_); });
  }

  const std::size_t columns_ = batch_.hop_cap + 1;
  Element* const by_hops_ = reinterpret_cast<Element*>(batch_.paths_by_hops);
};

}  // namespace

void run_far_end(const Batch& batch, std::span<const Pass> pass) {
  if (batch.tile == 1) {
    run_tiles<FarEndTile, 1, ScalarRows<double>>(batch, pass);
  } else if (batch.tile == line_lanes) {
    run_tiles<FarEndTile, line_lanes>(batch, pass);
  } else if (batch.tile == line_lanes / 2) {
    run_tiles<FarEndTile, line_lanes / 2>(batch, pass);
  } else {
    run_tiles<FarEndTile, min_width>(batch, pass);
  }
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(run_far_end);

void accumulate_from_far_end(const Batch& batch, const Pass& pass) {
  assert(batch.hop_cap > 0 && batch.copies == nullptr && batch.leaves == nullptr);
  batch.simd.pick(HWY_DISPATCH_TABLE(run_far_end))(batch, {&pass, 1});
}

}  // namespace betwixt
#endif
