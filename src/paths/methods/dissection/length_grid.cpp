#include "paths/methods/dissection/length_grid.hpp"

namespace betwixt {
namespace {

/// The least power of ten that makes all lengths whole and their sums exact, or 0.
double decimal_scale(std::span<const double> lengths, double bound) {
  const auto is_whole = [](double x) { return std::abs(x - std::nearbyint(x)) <= x * 0x1p-51; };
  double scale = 1;
  double longest = 0;
  for (const double length : lengths) {
    longest = std::max(longest, length);
    while (!is_whole(length * scale)) {
      if ((scale *= 10) > 1e22) return 0;
    }
  }
  // With more than 13 digits, any double would pass for a decimal number.
  const bool few_digits = scale == 1 || longest * scale <= 1e13;
  return few_digits && bound * scale < 0x1p52 ? scale : 0;
}

}  // namespace

LengthGrid::LengthGrid(const Graph& graph, double longest_shortcut, double bound,
                       bool of_distances) {
  const double scale = decimal_scale(graph.lengths, bound);
  if (scale != 0) {
    scale_ = scale;
  } else {
    // Sums up to 2^53 steps are exact.
    step_ = std::max(std::ldexp(1, std::ilogb(longest_shortcut) + 3 - 53),
                     std::numeric_limits<double>::min());
    rounded_from_ = step_ * (of_distances ? 0x1p41 : 0x1p36);
  }
  if (!graph.lengths.empty())
    shortest_edge_ = scaled(*std::min_element(graph.lengths.begin(), graph.lengths.end()));
  longest_shortcut_ = longest_shortcut * scale_;
}

std::optional<Tolerance> LengthGrid::tolerance(double largest_error) const {
  // Two tied paths each have a few long shortcuts, whose rounding errors add up.
  const double needed = std::max(16 * largest_error, 64 * step_);
  // With a larger tolerance, a path could tie with itself plus a detour along an edge and back.
  const double harmless = shortest_edge_ / 4;
  if (needed > harmless) return std::nullopt;
  // A tolerance above `needed` also ties lengths that were rounded in the input file, but fewer
  // near sources can then be merged.
  const double absolute =
      std::max(needed, std::min(harmless, Tolerance::relative * longest_shortcut_ / 64));
  return Tolerance{step_ == 0 ? std::floor(absolute) : absolute};
}

}  // namespace betwixt
