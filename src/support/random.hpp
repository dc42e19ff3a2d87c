// Counter-based random numbers. A draw depends only on (seed, purpose, stream, position), so any
// rank can make any stream. The distributions are our own because the standard library's differ
// between vendors.
#pragma once

#include <Random123/philox.h>

#include <array>
#include <cstdint>

namespace betwixt {

/// Keeps apart the streams that different uses draw from one seed. Results depend on the values.
enum class Purpose : std::uint64_t { generator = 1, walks, pivots, path_samples, removal };

using RandomBits = std::array<std::uint64_t, 2>;

/// Philox passes the statistical tests from six rounds on.
[[gnu::always_inline, gnu::flatten]] inline RandomBits random_bits(std::uint64_t seed,
                                                                   Purpose purpose,
                                                                   std::uint64_t stream,
                                                                   std::uint64_t position) {
  const r123::Philox2x64::ctr_type counter = {
      {stream, (static_cast<std::uint64_t>(purpose) << 56U) | position}};
  const auto bits = r123::Philox2x64_R<7>()(counter, {{seed}});
  return {bits[0], bits[1]};
}

/// Uniform on [0, bound), to within bound / 2^64.
inline std::uint64_t uniform_below(std::uint64_t bits, std::uint64_t bound) {
  return static_cast<std::uint64_t>((static_cast<__uint128_t>(bits) * bound) >> 64U);
}

/// Uniform on [0, 1).
inline double uniform_unit(std::uint64_t bits) {
  return static_cast<double>(static_cast<std::int64_t>(bits >> 11U)) * 0x1p-53;
}

class RandomStream {
 public:
  RandomStream(std::uint64_t seed, Purpose purpose, std::uint64_t stream = 0)
      : seed_(seed), purpose_(purpose), stream_(stream) {}

  std::uint64_t bits() {
    if (drawn_ % 2 == 0) pair_ = random_bits(seed_, purpose_, stream_, drawn_ / 2);
    return pair_[drawn_++ % 2];
  }
  template <class Count>
  Count below(Count bound) {
    return static_cast<Count>(uniform_below(bits(), bound));
  }
  double unit() { return uniform_unit(bits()); }

 private:
  std::uint64_t seed_;
  Purpose purpose_;
  std::uint64_t stream_;
  std::uint64_t drawn_ = 0;
  RandomBits pair_{};
};

}  // namespace betwixt
