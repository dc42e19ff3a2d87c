// Merges lanes under a power decay, which is no product of a factor up to a cell and one within it.
// But (o + x)^−B is a smooth function of a lane's distance o from the cell. So the lanes of a group
// are replaced by a few lanes at the Chebyshev points o(j) of the group's range of distances:
//
//     (o + x)^−B ≈ Σ L(j, o) × (o(j) + x)^−B        with L the Lagrange polynomials
//
// L(j, o) is the lane's share in lane j. The relative error is below 1e-13 for every x ≥ 0.
//
// Fong and Darve, "The black-box fast multipole method", Journal of Computational Physics 228(23)
// (2009).
#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "paths/methods/dissection/lane_set.hpp"

namespace betwixt {

class Interpolation {
 public:
  using Group = LaneGroups::Group;
  static constexpr std::size_t most_points = 16;

  explicit Interpolation(double exponent);

  /// Whether a lane is near enough to a leader for most_points to do.
  [[nodiscard]] bool admits(double distance, double of_leader) const {
    return std::abs(distance - of_leader) <= reach_ * of_leader;
  }

  /// Gives each group a lane for each point that it needs, all with the same leader. A lane's group
  /// is then the first of these. A group with no more lanes than points is dissolved instead.
  void regroup(LaneGroups& groups, const std::function<double(std::size_t lane)>& distance_of);

  /// The distance of a new group.
  [[nodiscard]] double point(Group group) const { return points_[group]; }
  /// The shares of a lane at this distance, in its group and in those that follow it.
  std::span<const double> shares(Group group, double distance);

 private:
  /// The distances of an old group's lanes.
  struct Range {
    double low = no_cutoff;
    double high = 0;
    std::size_t lanes = 0;
    Group first = 0;  ///< of the new groups; `dropped` if it is dissolved
  };

  [[nodiscard]] std::size_t points_needed(double low, double high) const;
  void add_points(const Range& range, std::size_t count);

  double exponent_;
  double reach_ = 0.5;  ///< relative to the leader's distance
  /// [count][j]: the Chebyshev points on [−1, 1].
  std::array<std::array<double, most_points>, most_points + 1> chebyshev_{};
  std::vector<Range> ranges_;
  /// By new group.
  std::vector<double> points_;
  std::vector<double> scales_;       ///< 1 / Π (o(j) − o(k)), in units of the first point
  std::vector<std::size_t> counts_;  ///< of the points that it is one of
  std::array<double, most_points> shares_{};
};

}  // namespace betwixt
