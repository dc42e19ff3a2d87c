// Counter-based random numbers. A draw depends only on (seed, purpose, stream, position), so any
// rank can make any stream. The distributions are our own because the standard library's differ
// between vendors.
#pragma once

#include <array>
#include <cstdint>

namespace betwixt {

/// Keeps apart the streams that different uses draw from one seed. Results depend on the values.
enum class Purpose : std::uint64_t {
  generator = 1,
  walks,
  pivots,
  path_samples,
  removal,
  ordering
};

using RandomBits = std::array<std::uint64_t, 2>;

/// Philox-2x64 with seven rounds; it passes the statistical tests from six on. Salmon, Moraes, Dror
/// and Shaw, "Parallel random numbers: as easy as 1, 2, 3", SC11, doi:10.1145/2063384.2063405.
/// A round takes (left, right) to (high(M·left) ⊕ key ⊕ right, low(M·left)), and the key steps on.
[[gnu::always_inline]] inline RandomBits philox(RandomBits counter, std::uint64_t key) {
  constexpr std::uint64_t multiplier = 0xD2B74407B1CE6E93;
  constexpr std::uint64_t key_step = 0x9E3779B97F4A7C15;  // 2^64 over the golden ratio
  auto [left, right] = counter;
#pragma GCC unroll 7
  for (int round = 0; round < 7; ++round, key += key_step) {
    const __uint128_t product = static_cast<__uint128_t>(left) * multiplier;
    left = static_cast<std::uint64_t>(product >> 64U) ^ key ^ right;
    right = static_cast<std::uint64_t>(product);
  }
  return {left, right};
}

[[gnu::always_inline]] inline RandomBits random_bits(std::uint64_t seed, Purpose purpose,
                                                     std::uint64_t stream, std::uint64_t position) {
  return philox({stream, (static_cast<std::uint64_t>(purpose) << 56U) | position}, seed);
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
