// The target terms t(v) of passes.hpp, with which a backward pass starts. Highway compiles this
// header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_TILE_TARGET_TERMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_TILE_TARGET_TERMS_INL
#undef BETWIXT_TILE_TARGET_TERMS_INL
#else
#define BETWIXT_TILE_TARGET_TERMS_INL
#endif

#include "paths/brandes/short_counts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

template <class Ops, std::size_t Width>
class TileTargetTerms : public TilePaths<Ops, Width> {
  using Base = TilePaths<Ops, Width>;

 public:
  /// If `counts` are given, they replace count_paths(), and are only read.
  TileTargetTerms(const Batch& batch, unsigned first, CountRows counts = {})
      : Base(batch, first), counts_(counts) {}

 protected:
  using Base::copies, Base::owns, Base::each_slot, Base::each_source, Base::each_visit;
  using Base::load, Base::only, Base::row_of, Base::store, Base::zeros;
  using Base::parts, Base::batch_, Base::dag_, Base::first_, Base::paths_, Base::sums_;
  using typename Base::Element, typename Base::Row, typename Base::Vector;

  [[nodiscard]] bool has_short_counts() const { return counts_.start() != nullptr; }
  [[nodiscard]] HWY_INLINE Row paths_to(Slot slot) const {
    if constexpr (std::is_same_v<Ops, Vectors<double, Width>> && Width >= line_lanes) {
      const auto from = [](const auto* counts) HWY_ATTR {
        return row_of([&](std::size_t j) HWY_ATTR { return Ops::load_short(counts, j); });
      };
      if (counts_.in_16_bits != nullptr) return from(counts_.in_16_bits + slot * Width * 4);
      if (counts_.in_24_bits != nullptr) return from(counts_.in_24_bits + slot * Width * 2);
    }
    return load(paths_, slot);
  }

  /// As each_slot(), but prefetches both the slot's counts and its sums.
  template <class Visitor>
  HWY_INLINE void each_row(std::size_t count, const Visitor& visit) const {
    const void* const counts = counts_.start();
    const char* const first = static_cast<const char*>(counts != nullptr ? counts : paths_);
    each_slot(count, visit, [first, sums = sums_, whole = counts == nullptr](Slot slot) {
      const char* const row = first + slot * Width * sizeof(Element);
      prefetch(row);
      if (Width * sizeof(Element) > 64 && whole) prefetch(row + 64);
      Base::fetch_row(sums, slot);
    });
  }

  /// For an unweighted DAG: fills batch.depths with each visit's depth, or the decay at that depth.
  HWY_NOINLINE void mark_depths() {
    for (std::size_t level = 0; level < dag_.level_count(); ++level) {
      const Vector mark =
          Ops::all(batch_.decay != nullptr ? batch_.decay[level] : static_cast<double>(level));
      each_visit(level, [&](Slot slot, Lanes lanes) HWY_ATTR {
        for (std::size_t j = 0; j < parts; ++j)
          Ops::store_real(Ops::mask(lanes, j), mark, batch_.depths + slot * Width, j);
      });
    }
  }
  [[nodiscard]] HWY_INLINE Vector distance(Slot slot, std::size_t part) const {
    return Ops::load_real(by_distance(dag_.distances.data(), slot), part);
  }

  /// The weight of all the node's copies.
  [[nodiscard]] HWY_INLINE double as_target(Slot slot) const {
    const double* const targets = batch_.target_weights;
    return (targets == nullptr ? 1 : targets[dag_.node(slot)]) * copies(slot);
  }

  [[nodiscard]] HWY_INLINE Lanes target_lanes(Slot slot) const {
    return (batch_.target_lanes == nullptr ? ~Lanes{0} : batch_.target_lanes[slot] >> first_) &
           Base::all_lanes;
  }

  /// By lane: the weight of the pair of the lane's source and a target of this `weight`.
  [[nodiscard]] HWY_INLINE Row pair_weights_of(Slot slot, double weight) const {
    Row pair_weight = row_of([&](std::size_t j) HWY_ATTR {
      return Ops::all(weight) * Ops::load_real(batch_.source_weights + first_, j);
    });
    if (batch_.target_lanes != nullptr) pair_weight = only(target_lanes(slot), pair_weight);
    if (batch_.decay != nullptr) {
      const double* const factors = by_distance(batch_.decay, slot);
      pair_weight = row_of([&](std::size_t j)
                               HWY_ATTR { return pair_weight[j] * Ops::load_real(factors, j); });
    }
    return pair_weight;
  }

  /// A target's terms, in the lanes that reach it. Repeated calls give the same bits, so
  /// subtracting them leaves exactly 0 for a node without successors.
  [[nodiscard]] HWY_INLINE Row target_terms(const Pass& pass, Slot slot, const Row& paths,
                                            double weight) const {
    const Row pair_weight = pair_weights_of(slot, weight);
    return row_of([&](std::size_t j) HWY_ATTR {
      auto reached = Ops::positive(paths[j]);
      if (pass.target_term == TargetTerm::path) return Ops::keep(reached, pair_weight[j]);
      Vector divisor = paths[j];
      if (HWY_UNLIKELY(pass.target_term == TargetTerm::linear)) {
        divisor = divisor * Ops::keep(reached, distance(slot, j));
        reached = Ops::positive(divisor);
      }
      return Ops::keep(reached, pair_weight[j] / Ops::pick(reached, divisor, Ops::all(1)));
    });
  }

  /// Sets the sums of the first `reached` nodes to their target terms.
  HWY_NOINLINE void add_target_terms(const Pass& pass, std::size_t reached) {
    if (pass.only_depth != 0 || batch_.trips != nullptr) {
      each_slot(reached, [&](Slot slot) HWY_ATTR { store(zeros(), sums_, slot); });
      if (batch_.trips != nullptr) return add_destination_terms(pass);
      return each_visit(pass.only_depth, [&](Slot slot, Lanes lanes) HWY_ATTR {
        store(only(lanes, target_terms(pass, slot, paths_to(slot), as_target(slot))), sums_, slot);
      });
    }
    each_row(
        reached, [&](Slot slot) HWY_ATTR __attribute__((always_inline)) {
          if (target_lanes(slot) == 0) return store(zeros(), sums_, slot);
          const double leaves = batch_.leaves == nullptr ? 0 : batch_.leaves[slot];
          if (owns(slot))
            store(target_terms(pass, slot, paths_to(slot), as_target(slot) + leaves), sums_, slot);
        });
    each_source([&](Slot slot, std::size_t lane) { sums_[slot * Width + lane] = Element(); });
  }

 private:
  /// The tile's part of a slot's row: in `rows` if the DAG is weighted, else in batch.depths.
  [[nodiscard]] HWY_INLINE const double* by_distance(const double* rows, Slot slot) const {
    return dag_.weighted ? rows + std::size_t{slot} * batch_.width + first_
                         : batch_.depths + slot * Width;
  }

  void add_destination_terms(const Pass& pass) {
    for (std::size_t lane = 0; lane < Width && first_ + lane < batch_.sources.size(); ++lane) {
      const Destinations& trips = batch_.trips[first_ + lane];
      for (std::size_t i = 0; i < trips.nodes.size(); ++i) {
        const Slot slot = dag_.slot(trips.nodes[i] + trips.shift);
        std::array<Element, Width> row{};
        if (slot != no_node) store(paths_to(slot), row.data(), 0);
        const Element paths = row[lane];
        if (ScalarRows<Element>::positive(paths)) {
          const Element pair_weight(
              trips.amounts[i] *
              (batch_.decay == nullptr ? 1 : by_distance(batch_.decay, slot)[lane]));
          sums_[slot * Width + lane] =
              pass.target_term == TargetTerm::path ? pair_weight : pair_weight / paths;
        } else if (pass.unroutable != nullptr) {
          pass.unroutable[0] += 1;
          pass.unroutable[1] += trips.amounts[i];
        }
      }
    }
  }

  const CountRows counts_;
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
