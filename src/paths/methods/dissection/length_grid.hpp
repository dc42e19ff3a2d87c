// Sources can share their work only if the differences between their distances are equal to the
// last bit. So lengths go on a grid on which sums are exact, and ties get a tolerance that is the
// same however far the source is.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "paths/brandes/dag.hpp"

namespace betwixt {

/// A way ties with one of length d if it is longer by at most min(relative × d, absolute).
struct Tolerance {
  /// Half of the rule's, since the grid moves lengths by less than the other half.
  static constexpr double relative = tie_tolerance / 2;
  double absolute = 0;

  [[nodiscard]] double limit(double length) const {
    return length + std::min(relative * length, absolute);
  }
  /// More than the tolerance, and than nothing.
  [[nodiscard]] double margin() const { return absolute == 0 ? 0.5 : 2 * absolute; }
  /// From this distance on, the tolerance is the same for all sources.
  [[nodiscard]] double constant_from() const { return absolute / relative; }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("absolute", absolute);
  }
};

/// Decimal lengths are scaled to whole numbers. Others are rounded to multiples of a power of two.
class LengthGrid {
 public:
  /// No shortest path is longer than `bound`, and few are over four times the `longest_shortcut`.
  LengthGrid(const Graph& graph, double longest_shortcut, double bound);

  /// An edge's length in the grid's unit, before it is rounded.
  [[nodiscard]] double scaled(double length) const {
    return step_ == 0 ? std::nearbyint(length * scale_) : length;
  }
  /// A length that is too short to round without harm stays as it is.
  [[nodiscard]] double rounded(double length) const {
    return step_ == 0 || length < step_ * 0x1p36 ? length : std::nearbyint(length / step_) * step_;
  }

  /// Given how far rounding has moved any shortcut. Nothing if a whole edge would be lost in a tie.
  [[nodiscard]] std::optional<Tolerance> tolerance(double largest_error) const;

 private:
  double scale_ = 1;
  double step_ = 0;  ///< 0 for whole numbers
  double shortest_edge_ = 1;
  double longest_shortcut_ = 0;
};

}  // namespace betwixt
