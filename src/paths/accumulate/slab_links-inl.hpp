// Walks the links of a DAG that have work in some of its lanes. Highway compiles this header once
// for each instruction set, hence the unusual guard.
#if defined(BETWIXT_SLAB_LINKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_SLAB_LINKS_INL
#undef BETWIXT_SLAB_LINKS_INL
#else
#define BETWIXT_SLAB_LINKS_INL
#endif

#include "paths/accumulate/passes.hpp"
#include "paths/vectors-inl.hpp"
#include "support/interruption.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// Links are listed a long stretch at a time, so that the loop over them has no branch to
/// mispredict and can fetch its rows ahead.
class SlabLinks {
 public:
  SlabLinks(const Batch& batch, Lanes lanes)
      : dag_(*batch.dag), border_(batch.border), lanes_(lanes), fetch_ahead_(batch.fetch_ahead) {}

  /// Calls work(index) for the links of a level, along the flow. It uses `rows` of `width` cells,
  /// and should be always_inline: the compiler will not inline it into both loops by itself.
  template <Flow Along, class Cell, class Work>
  HWY_INLINE void each(std::size_t level, const Cell* rows, std::size_t width, const Work& work) {
    constexpr bool forward = Along == Flow::forward;
    const Link* const links = dag_.links.data();
    const std::size_t start = dag_.levels[level].first_link;
    const std::size_t end = dag_.levels[level + 1].first_link;
    const std::size_t stretches = (end - start + stretch - 1) / stretch;
    for (std::size_t s = 0; s < stretches; ++s) {
      const std::size_t begin = start + stretch * (forward ? s : stretches - 1 - s);
      const std::size_t count = list(Along, begin, std::min(begin + stretch, end));
      const auto index = [&](std::size_t i) {
        return begin + listed_[forward ? i : count - 1 - i];
      };
      std::size_t i = 0;
      for (; fetch_ahead_ && i + ahead < count; ++i) {
        const Link later = links[index(i + ahead)];
        for (std::size_t lane = 0; lane < width; lane += line_lanes) {
          prefetch(rows + later.head * width + lane);
          prefetch(rows + later.tail * width + lane);
        }
        work(index(i));
      }
      for (; i < count; ++i) work(index(i));
      allow_interruption(count);
    }
  }

 private:
  static constexpr std::size_t stretch = 2048;
  static constexpr std::size_t ahead = 24;

  /// A bit for each of up to 64 links from `begin` on that has work.
  [[nodiscard]] HWY_INLINE std::uint64_t busy(Flow flow, std::size_t begin, std::size_t end) const {
    using Words = Vectors<Lanes>;
    const auto wanted = hn::Set(Words::Tag(), lanes_);
    const Lanes* const lanes = dag_.link_lanes.data() + begin;
    std::uint64_t idle = border_ == nullptr ? 0 : ~border_->inward_links(flow, begin);
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < 64 / Words::size; ++j) {
      idle |= Words::lanes(hn::And(Words::load(lanes, j), wanted) == hn::Zero(Words::Tag()), j);
    }
    return end - begin >= 64 ? ~idle : ~idle & ((std::uint64_t{1} << (end - begin)) - 1);
  }

  /// Lists the links that have work by their offsets from `begin`, and returns how many there are.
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
  const Border* border_;
  Lanes lanes_;
  bool fetch_ahead_;
  std::array<std::uint16_t, stretch> listed_{};
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
