#include "paths/methods/dissection/interpolation.hpp"

#include <numbers>

namespace betwixt {

Interpolation::Interpolation(double exponent) : exponent_(exponent) {
  while (points_needed(1 - reach_, 1 + reach_) >= most_points) reach_ *= 0.9;
  for (std::size_t count = 1; count <= most_points; ++count) {
    for (std::size_t j = 0; j < count; ++j) {
      chebyshev_.at(count).at(j) =
          std::cos(std::numbers::pi * (static_cast<double>(j) + 0.5) / static_cast<double>(count));
    }
  }
}

/// With p points the error is at most 2 × ((high − low) / 4)^p / p! times the p-th derivative. That
/// is largest at x = 0 and o = low, and the function itself is least at o = high.
std::size_t Interpolation::points_needed(double low, double high) const {
  if (low == high) return 1;
  double error = 2 * std::pow(high / low, exponent_);
  for (std::size_t count = 1; count < most_points; ++count) {
    const auto p = static_cast<double>(count);
    error *= (high - low) / (4 * low) * (exponent_ + p - 1) / p;
    if (error < 1e-13) return count;
  }
  return most_points;
}

void Interpolation::add_points(const Range& range, std::size_t count) {
  const std::size_t first = points_.size();
  for (std::size_t j = 0; j < count; ++j)
    points_.push_back(range.low + (range.high - range.low) * (1 + chebyshev_[count][j]) / 2);
  const std::span<const double> points = std::span(points_).subspan(first);
  for (std::size_t j = 0; j < count; ++j) {
    double product = 1;
    for (std::size_t k = 0; k < count; ++k)
      product *= k == j ? 1 : (points[j] - points[k]) / points[0];
    scales_.push_back(1 / product);
    counts_.push_back(count);
  }
}

void Interpolation::regroup(LaneGroups& groups,
                            const std::function<double(std::size_t)>& distance_of) {
  ranges_.assign(groups.leaders.size(), {});
  for (const std::size_t tile : groups.tiles) {
    groups.each_lane(tile, [&](std::size_t lane, Group group) {
      const double distance = distance_of(lane);
      Range& range = ranges_[group];
      range = {std::min(range.low, distance), std::max(range.high, distance), range.lanes + 1};
    });
  }
  points_.clear();
  scales_.clear();
  counts_.clear();
  groups.leaders.clear();
  const auto add_groups = [&](std::size_t leader, const Range& range, std::size_t count) {
    add_points(range, count);
    for (std::size_t j = 0; j < count; ++j)
      groups.leaders.push_back(static_cast<std::uint32_t>(leader));
    return static_cast<Group>(groups.leaders.size() - count);
  };
  for (const std::size_t tile : groups.tiles) {
    groups.each_lane(tile, [&](std::size_t lane, Group group) {
      Range& range = ranges_[group];
      if (const std::size_t lanes = std::exchange(range.lanes, 0); lanes > 0) {
        const std::size_t count = points_needed(range.low, range.high);
        range.first = count < lanes ? add_groups(lane, range, count) : LaneGroups::dropped;
      }
      groups.of_lanes[lane] = range.first != LaneGroups::dropped
                                  ? range.first
                                  : add_groups(lane, {distance_of(lane), distance_of(lane)}, 1);
    });
  }
}

std::span<const double> Interpolation::shares(Group group, double distance) {
  const std::size_t count = counts_[group];
  const double* const points = &points_[group];
  const double unit = 1 / points[0];
  // The products over the points before and after each one, so that nothing is divided by 0.
  double product = 1;
  for (std::size_t j = 0; j < count; product *= (distance - points[j++]) * unit)
    shares_[j] = scales_[group + j] * product;
  product = 1;
  for (std::size_t j = count; j-- > 0; product *= (distance - points[j]) * unit)
    shares_[j] *= product;
  return {shares_.data(), count};
}

}  // namespace betwixt
