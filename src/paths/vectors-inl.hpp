// The vector operations that the kernels are written in. Highway compiles this header once for each
// instruction set, hence the unusual guard.
#if defined(BETWIXT_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_VECTORS_INL
#undef BETWIXT_VECTORS_INL
#else
#define BETWIXT_VECTORS_INL
#endif

#include <hwy/highway.h>

#include <array>

#include "paths/search/dag.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// A row of `Cell`s, one to a lane, is handled as a few vectors of `size` cells.
template <class T, std::size_t Width = max_lanes>
struct Vectors {
  using Cell = T;
  using Tag = hn::CappedTag<T, std::min(Width, 64 / sizeof(T))>;
  using Vector = hn::Vec<Tag>;
  using Mask = hn::Mask<Tag>;
  static constexpr std::size_t size = hn::MaxLanes(Tag());

  /// The part of `lanes` that falls in a row's vector number `index`.
  static HWY_INLINE Mask mask(Lanes lanes, std::size_t index) {
    const Lanes bits = lanes >> (index * size);
    if constexpr (HWY_TARGET <= HWY_AVX3 || sizeof(T) == 1) {
      return hn::LoadMaskBits(Tag(), reinterpret_cast<const std::uint8_t*>(&bits));
    } else {
      // Without mask registers, a table is the quickest way from bits to a mask.
      using Word = hwy::MakeUnsigned<T>;
      alignas(64) static constexpr auto table = [] {
        std::array<Word, (size << size)> words{};
        for (std::size_t i = 0; i < words.size(); ++i) {
          words[i] = ((i / size) >> (i % size) & 1U) != 0 ? ~Word{0} : 0;
        }
        return words;
      }();
      const Word* const entry = table.data() + (bits & ((1U << size) - 1)) * size;
      return hn::MaskFromVec(hn::BitCast(Tag(), hn::Load(hn::RebindToUnsigned<Tag>(), entry)));
    }
  }
  static HWY_INLINE Lanes lanes(Mask mask, std::size_t index) {
    Lanes bits = 0;
    hn::StoreMaskBits(Tag(), mask, reinterpret_cast<std::uint8_t*>(&bits));
    return bits << (index * size);
  }

  static HWY_INLINE Mask positive(Vector values) { return values > hn::Zero(Tag()); }
  static HWY_INLINE Vector all(double value) { return hn::Set(Tag(), static_cast<T>(value)); }
  static HWY_INLINE Vector load(const T* row, std::size_t index) {
    return hn::LoadU(Tag(), row + index * size);
  }
  static HWY_INLINE void store(Vector values, T* row, std::size_t index) {
    hn::StoreU(values, Tag(), row + index * size);
  }
  /// Zero outside the mask.
  static HWY_INLINE Vector keep(Mask mask, Vector values) {
    return hn::IfThenElseZero(mask, values);
  }
  static HWY_INLINE Vector pick(Mask mask, Vector inside, Vector outside) {
    return hn::IfThenElse(mask, inside, outside);
  }
  static HWY_INLINE Vector max(Vector a, Vector b) { return hn::Max(a, b); }
  static HWY_INLINE double total(Vector values) {
    return hn::GetLane(hn::SumOfLanes(Tag(), values));
  }

  /// For rows that hold doubles whatever the cells are.
  static HWY_INLINE Vector load_real(const double* row, std::size_t index) {
    return load(row, index);
  }
  static HWY_INLINE void store_real(Mask mask, Vector values, double* row, std::size_t index) {
    store(pick(mask, values, load(row, index)), row, index);
  }
};

/// Calls work(std::integral_constant) with a row width that is known at compile time.
template <class Work>
HWY_INLINE auto with_width(unsigned width, const Work& work) {
  if (width == 64) return work(std::integral_constant<std::size_t, 64>());
  if (width == 32) return work(std::integral_constant<std::size_t, 32>());
  if (width == 16) return work(std::integral_constant<std::size_t, 16>());
  if (width == line_lanes) return work(std::integral_constant<std::size_t, line_lanes>());
  return work(std::integral_constant<std::size_t, min_width>());
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
