// A non-negative number with a double's precision and a 64-bit exponent, for path counts that
// overflow a double.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace betwixt {

/// mantissa × 2^(256 × scale). All-zero bytes are zero.
class Extended {
 public:
  Extended() = default;
  explicit Extended(double value) : Extended(value, 0) {}

  [[nodiscard]] bool is_zero() const { return mantissa_ == 0; }
  /// Infinite when the number is too large.
  explicit operator double() const { return shifted(scale_); }

  friend Extended operator+(Extended a, Extended b) {
    if (a.mantissa_ == 0) return b;
    if (b.mantissa_ == 0) return a;
    const std::int64_t top = std::max(a.scale_, b.scale_);
    return {a.shifted(a.scale_ - top) + b.shifted(b.scale_ - top), top};
  }
  /// If `a` is the smaller, the result is good for nothing but to be made a double.
  friend Extended operator-(Extended a, Extended b) { return a + Extended(-b.mantissa_, b.scale_); }
  friend Extended operator*(Extended a, Extended b) {
    return {a.mantissa_ * b.mantissa_, a.scale_ + b.scale_};
  }
  friend Extended operator/(Extended a, Extended b) {
    return {a.mantissa_ / b.mantissa_, a.scale_ - b.scale_};
  }

 private:
  Extended(double mantissa, std::int64_t scale) : mantissa_(mantissa), scale_(scale) {
    if (mantissa_ > 0x1p256) {
      mantissa_ *= 0x1p-256;
      ++scale_;
    } else if (mantissa_ > 0 && mantissa_ < 0x1p-256) {
      mantissa_ *= 0x1p256;
      --scale_;
    }
  }

  [[nodiscard]] double shifted(std::int64_t scale) const {
    if (scale == 0) return mantissa_;
    return std::ldexp(mantissa_, 256 * static_cast<int>(std::clamp<std::int64_t>(scale, -8, 8)));
  }

  double mantissa_ = 0;
  std::int64_t scale_ = 0;
};

}  // namespace betwixt
