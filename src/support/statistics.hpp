#pragma once

#include <algorithm>
#include <cmath>

namespace betwixt {

/// Of the mean of `count` values with this sum and this sum of squares; 0 for a single value.
inline double standard_error(double sum, double squares, double count) {
  return count < 2 ? 0
                   : std::sqrt(std::max(0.0, squares - sum * sum / count) / (count * (count - 1)));
}

}  // namespace betwixt
