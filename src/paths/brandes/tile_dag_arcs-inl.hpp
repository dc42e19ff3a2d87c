// Iterates over the DAG arcs that a tile's lanes use. Highway compiles this header once for each
// instruction set, hence the unusual guard.
#if defined(BETWIXT_TILE_DAG_ARCS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_TILE_DAG_ARCS_INL
#undef BETWIXT_TILE_DAG_ARCS_INL
#else
#define BETWIXT_TILE_DAG_ARCS_INL
#endif

#include <numeric>

#include "paths/brandes/batch.hpp"
#include "paths/brandes/dag_arc_finder.hpp"
#include "paths/brandes/vectors-inl.hpp"
#include "support/interruption.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// A DAG arc as a pass sees it.
struct PassArc {
  Slot tail;
  Slot head;
  Lanes lanes;  ///< the lanes of the whole batch, not shifted to the tile
  const Arc* arc;
};

/// A range of DAG arcs in flow order: `count` from `begin` on, or if Listed those at `offsets`.
template <Flow Along, bool Listed>
class PassArcs {
 public:
  PassArcs(const DagArcList& list, std::size_t begin, std::size_t count,
           const std::uint16_t* offsets)
      : dag_arcs_(list.dag_arcs.data() + begin),
        lanes_(list.arc_lanes.data() + begin),
        arcs_(list.graph_arcs.data()),
        begin_(begin),
        count_(count),
        offsets_(offsets) {}

  [[nodiscard]] HWY_INLINE std::size_t size() const { return count_; }
  /// The result's `arc` is null unless WithArc.
  template <bool WithArc = false>
  [[nodiscard]] HWY_INLINE PassArc at(std::size_t index) const {
    std::size_t i = Along == Flow::forward ? index : count_ - 1 - index;
    if constexpr (Listed) i = offsets_[i];
    return {dag_arcs_[i].tail, dag_arcs_[i].head, Listed ? lanes_[i] : 1,
            WithArc ? arcs_ + begin_ + i : nullptr};
  }
  /// Prefetches the rows of both ends of a later DAG arc. A row has `cells` elements.
  template <class Element>
  HWY_INLINE void fetch_ahead(std::size_t index, const Element* rows, std::size_t cells) const {
    const PassArc later = at(std::min(index + 24, count_ - 1));
    for (std::size_t cell = 0; cell < cells; cell += 64 / sizeof(Element)) {
      prefetch(rows + later.head * cells + cell);
      prefetch(rows + later.tail * cells + cell);
    }
  }

 private:
  const DagArc* dag_arcs_;
  const Lanes* lanes_;
  const Arc* arcs_;
  std::size_t begin_;
  std::size_t count_;
  const std::uint16_t* offsets_;
};

/// Lists the arcs that a tile uses, a long range at a time. The loop over them then has no arcs to
/// skip, and can prefetch its rows.
class TileDagArcs {
 public:
  TileDagArcs(const Batch& batch, Lanes lanes)
      : dag_(*batch.dag),
        halo_arcs_(batch.halo_arcs),
        lanes_(lanes),
        takes_all_(dag_.finder != nullptr ||
                   (halo_arcs_ == nullptr && lanes % 2 == 1 &&
                    std::cmp_greater_equal(std::popcount(lanes), batch.sources.size()))) {}

  /// Calls work(PassArcs) for each range of a level's arcs, in flow order.
  template <Flow Along, class Work>
  HWY_INLINE void each(std::size_t level, const Work& work) {
    start(level);
    while (next(Along))
      work(PassArcs<Along, true>(*list_, begin_, count_,
                                 takes_all_ ? every_offset.data() : listed_.data()));
  }

 private:
  static constexpr std::size_t range = 2048;
  static constexpr auto every_offset = [] {
    std::array<std::uint16_t, range> offsets{};
    std::iota(offsets.begin(), offsets.end(), std::uint16_t{0});
    return offsets;
  }();

  void start(std::size_t level) {
    list_ = &dag_;
    std::tie(first_left_, end_left_) = dag_.arcs_of_level(level);
    if (dag_.finder != nullptr) dag_.finder->start(dag_, level, lanes_);
  }

  /// Lists the next range, if there is one.
  HWY_NOINLINE bool next(Flow flow) {
    while (first_left_ == end_left_) {
      list_ = dag_.finder == nullptr ? nullptr : dag_.finder->next();
      if (list_ == nullptr) return false;
      first_left_ = 0;
      end_left_ = list_->dag_arcs.size();
    }
    const std::size_t size = std::min(range, end_left_ - first_left_);
    begin_ = flow == Flow::forward ? (first_left_ += size) - size : end_left_ -= size;
    count_ = takes_all_ ? size : list(flow, begin_, begin_ + size);
    allow_interruption(size);
    return true;
  }

  /// Bit i is set if the tile uses DAG arc `begin` + i, for up to 64 arcs.
  [[nodiscard]] HWY_INLINE std::uint64_t busy(Flow flow, std::size_t begin, std::size_t end) const {
    using Words = Vectors<Lanes>;
    const auto wanted = hn::Set(Words::Tag(), lanes_);
    const Lanes* const lanes = list_->arc_lanes.data() + begin;
    std::uint64_t idle = halo_arcs_ == nullptr ? 0 : ~halo_arcs_->inward_dag_arcs(flow, begin);
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < 64 / Words::size; ++j) {
      idle |= Words::lanes(hn::And(Words::load(lanes, j), wanted) == hn::Zero(Words::Tag()), j);
    }
    return end - begin >= 64 ? ~idle : ~idle & ((std::uint64_t{1} << (end - begin)) - 1);
  }

  /// Fills listed_ with the offsets from `begin` of the arcs in use, and returns their number.
  HWY_INLINE std::size_t list(Flow flow, std::size_t begin, std::size_t end) {
    using Offsets = Vectors<std::uint16_t, 8>;
    // For each byte, the places of its set bits.
    alignas(16) static constexpr auto places = [] {
      std::array<std::array<std::uint16_t, 8>, 256> table{};
      for (std::size_t byte = 0; byte < table.size(); ++byte) {
        for (std::size_t left = byte, i = 0; left != 0; left &= left - 1)
          table[byte][i++] = static_cast<std::uint16_t>(std::countr_zero(left));
      }
      return table;
    }();
    auto offset = Offsets::all(0);
    std::size_t count = 0;
    for (; begin < end; begin += 64) {
      const std::uint64_t bits = busy(flow, begin, end);
      for (std::size_t i = begin; i < std::min(begin + 64, end); i += 8)
        prefetch(&list_->dag_arcs[i]);
      HWY_UNROLL(8)
      for (unsigned shift = 0; shift < 64; shift += 8) {
        const std::size_t byte = bits >> shift & 255U;
        for (std::size_t j = 0; j < 8 / Offsets::size; ++j)
          Offsets::store(offset + Offsets::load(places[byte].data(), j), &listed_[count], j);
        count += static_cast<std::size_t>(std::popcount(byte));
        offset = offset + Offsets::all(8);
      }
    }
    return count;
  }

  const Dag& dag_;
  const HaloArcs* halo_arcs_;
  Lanes lanes_;
  bool takes_all_;  ///< the tile uses every DAG arc
  /// What remains of the current list, and the current range within it.
  const DagArcList* list_ = nullptr;
  std::size_t first_left_ = 0;
  std::size_t end_left_ = 0;
  std::size_t begin_ = 0;
  std::size_t count_ = 0;
  std::array<std::uint16_t, range> listed_{};
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
