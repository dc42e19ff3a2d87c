// Sources can be merged only if the differences between their distances are equal to the last bit.
// So lengths are put on a grid on which sums are exact, and the tie tolerance is capped at a
// constant, which does not depend on how far the source is.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "paths/brandes/dag.hpp"

namespace betwixt {

/// A path ties with one of length d if it is longer by at most min(relative × d, absolute).
struct Tolerance {
  /// Half of tie_tolerance. Rounding to the grid moves lengths by less than the other half.
  static constexpr double relative = tie_tolerance / 2;
  double absolute = 0;

  [[nodiscard]] double limit(double length) const {
    return length + std::min(relative * length, absolute);
  }
  /// Strictly above the tolerance, even if that is 0.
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
  /// A length moves by at most 2⁻³⁷ of itself, or 2⁻⁴² if the scores are `of_distances`.
  LengthGrid(const Graph& graph, double longest_shortcut, double bound, bool of_distances);

  /// An edge's length in the grid's unit, before it is rounded.
  [[nodiscard]] double scaled(double length) const {
    return step_ == 0 ? std::nearbyint(length * scale_) : length;
  }
  /// A length that is too short to round without harm stays as it is.
  [[nodiscard]] double rounded(double length) const {
    return step_ == 0 || length < rounded_from_ ? length : std::nearbyint(length / step_) * step_;
  }

  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] double longest_shortcut() const { return longest_shortcut_; }

  /// `largest_error` is the most that rounding moved a shortcut. Empty if ties could hide an edge.
  [[nodiscard]] std::optional<Tolerance> tolerance(double largest_error) const;

 private:
  double scale_ = 1;
  double step_ = 0;  ///< the grid's spacing; 0 if lengths are scaled to integers
  double rounded_from_ = 0;
  double shortest_edge_ = 1;
  double longest_shortcut_ = 0;
};

}  // namespace betwixt
