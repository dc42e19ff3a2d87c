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

#include "paths/brandes/dag.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// A row of `Element`s, one to a lane, is handled as a few vectors of `size` cells.
template <class T, std::size_t Width = max_lanes>
struct Vectors {
  using Element = T;
  using Tag = hn::CappedTag<T, std::min(Width, 64 / sizeof(T))>;
  using Vector = hn::Vec<Tag>;
  using Mask = hn::Mask<Tag>;
  static constexpr std::size_t size = hn::MaxLanes(Tag());

  /// The part of `lanes` that falls in a row's vector number `index`.
  static HWY_INLINE Mask mask(Lanes lanes, std::size_t index) {
    if constexpr (HWY_TARGET <= HWY_AVX3 || sizeof(T) == 1 || HWY_TARGET == HWY_SCALAR) {
      const Lanes bits = lanes >> (index * size);
      return hn::LoadMaskBits(Tag(), reinterpret_cast<const std::uint8_t*>(&bits));
    } else {
      // Without mask registers, each element tests its own bit of `lanes`. All vectors of a row
      // share the broadcast of `lanes`.
      using Word = hwy::MakeUnsigned<T>;
      constexpr std::size_t word_bits = 8 * sizeof(Word);
      alignas(64) static constexpr auto bits = [] {
        std::array<Word, word_bits> words{};
        for (std::size_t i = 0; i < word_bits; ++i) words[i] = static_cast<Word>(Lanes{1} << i);
        return words;
      }();
      const hn::RebindToUnsigned<Tag> words;
      const std::size_t first = index * size;
      const auto copies = hn::Set(words, static_cast<Word>(lanes >> (first - first % word_bits)));
      return hn::RebindMask(Tag(),
                            hn::TestBit(copies, hn::Load(words, bits.data() + first % word_bits)));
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
  static HWY_INLINE Mask above(Vector a, Vector b) { return a > b; }
  /// Integers saturate.
  static HWY_INLINE Vector add(Vector a, Vector b) {
    if constexpr (std::is_integral_v<T>) {
      return hn::SaturatedAdd(a, b);
    } else {
      return a + b;
    }
  }
  static HWY_INLINE Vector max(Vector a, Vector b) { return hn::Max(a, b); }
  static HWY_INLINE double total(Vector values) {
    return hn::GetLane(hn::SumOfLanes(Tag(), values));
  }

  /// Loads narrower numbers, and converts them to doubles.
  static HWY_INLINE Vector load_short(const float* row, std::size_t index) {
    return hn::PromoteTo(Tag(), hn::LoadU(hn::Rebind<float, Tag>(), row + index * size));
  }
  static HWY_INLINE Vector load_short(const std::uint16_t* row, std::size_t index) {
    const auto counts = hn::LoadU(hn::Rebind<std::uint16_t, Tag>(), row + index * size);
    return hn::PromoteTo(Tag(), hn::PromoteTo(hn::Rebind<std::int32_t, Tag>(), counts));
  }

  /// For rows of doubles. ScalarRows has these too, where they convert to and from Extended.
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
