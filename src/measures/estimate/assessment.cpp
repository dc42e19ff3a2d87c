#include "measures/estimate/assessment.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "support/text.hpp"

namespace betwixt {
namespace {

/// Scores that agree to this fraction are equal but for rounding.
constexpr double rounding = 1e-10;

std::uint64_t size_of_top(std::span<const double> scores, double share, const Communicator& team) {
  const auto items = static_cast<double>(team.sum<std::uint64_t>(scores.size()));
  return static_cast<std::uint64_t>(std::max(1.0, share * items * (1 + rounding)));
}

/// The lowest score in the top, by bisection: non-negative doubles sort like their bit patterns.
double last_of_top(std::span<const double> scores, std::uint64_t top, const Communicator& team) {
  std::vector<double> highest(std::min<std::uint64_t>(top, scores.size()));
  std::partial_sort_copy(scores.begin(), scores.end(), highest.begin(), highest.end(),
                         std::greater());
  std::uint64_t bits = 0;
  for (unsigned place = 63; place-- > 0;) {
    const std::uint64_t tried = bits | std::uint64_t{1} << place;
    const auto end = std::partition_point(highest.begin(), highest.end(), [&](double score) {
      return score >= std::bit_cast<double>(tried);
    });
    if (team.sum(static_cast<std::uint64_t>(end - highest.begin())) >= top) bits = tried;
  }
  return std::bit_cast<double>(bits);
}

struct Estimate {
  double score;
  double error;

  /// A variance is a difference, so rounding leaves an error of some 1e-8 of the score.
  [[nodiscard]] bool is_sure() const { return error <= 1e-6 * score; }
  [[nodiscard]] double chance_above(double threshold) const {
    // An exact score that ties with the threshold counts as in the top.
    if (is_sure()) return score >= threshold * (1 - rounding) ? 1 : 0;
    return std::erfc((threshold - score) / (error * std::numbers::sqrt2)) / 2;
  }
};

std::string percent(double share) {
  // Rounding must not turn a near miss into a certainty.
  return share < 1 && share >= 0.995 ? "over 99%" : fmt::format("{:.0f}%", 100 * share);
}

}  // namespace

void raise_small_errors(std::span<const double> scores, std::span<double> errors,
                        const Communicator& team) {
  const double last = last_of_top(scores, size_of_top(scores, 0.01, team), team);
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (scores[i] > 0 && scores[i] >= last * (1 - rounding))
      sums = {sums[0] + 1, sums[1] + errors[i] * errors[i] / std::pow(scores[i], 1.5)};
  }
  team.add_up<double>(sums);
  const double factor = sums[1] / std::max(sums[0], 1.0) / 2;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (!Estimate{scores[i], errors[i]}.is_sure())
      errors[i] = std::max(
          errors[i], std::min(std::sqrt(factor * scores[i] * std::sqrt(scores[i])), scores[i]));
  }
}

Overlap expected_overlap(std::span<const double> scores, std::span<const double> errors,
                         double share, const Communicator& team) {
  Overlap found{.top = size_of_top(scores, share, team)};
  const double last = last_of_top(scores, found.top, team);
  const double tied = last * (1 - rounding);

  // Bisect for the threshold. It lies between these bounds, or too near them to matter.
  double low = last / 2;
  double high = last * 2;
  std::vector<Estimate> near;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (scores[i] > 0 && scores[i] + 5 * errors[i] >= low) near.push_back({scores[i], errors[i]});
  }
  for (int step = 0; step < 40; ++step) {
    const double threshold = (low + high) / 2;
    double above = 0;
    for (const Estimate& estimate : near) above += estimate.chance_above(threshold);
    (team.sum(above) >= static_cast<double>(found.top) - 1e-6 ? low : high) = threshold;
  }
  std::array<double, 3> sums{};  // over the top's positive scores: 1, discounted p, and s/x
  for (const Estimate& estimate : near) {
    if (estimate.score < tied) continue;
    const double relative_error = std::min(1.0, estimate.error / estimate.score);
    sums = {sums[0] + 1,
            sums[1] + estimate.chance_above(low) * (1 - 0.6 * std::pow(relative_error, 4)),
            sums[2] + relative_error};
  }
  team.add_up<double>(sums);
  const double places = std::max(sums[0], static_cast<double>(found.top));
  if (share < 1) found.expected = sums[1] / places;
  found.is_thin = share < 1 && sums[2] + (places - sums[0]) > places / 2;
  return found;
}

std::string Assessment::in_words() const {
  if (exact) return "these scores are exact, and their standard errors are 0";
  if (!has_errors)
    return fmt::format("from {} nothing can be said of the errors, which are stored as 0",
                       counted(pivots, "pivot"));
  const auto part = [&](const Overlap& overlap, std::string_view item) {
    return fmt::format("{} of the true top {}", percent(overlap.expected),
                       counted(overlap.top, item));
  };
  return fmt::format("from {}, the top {:g}% of this estimate is expected to hold {}{}{}",
                     counted(pivots, "pivot"), 100 * top_share, part(nodes, "node"),
                     edges ? " and " + part(*edges, "edge") : "",
                     too_few() ? "; but few pivots have met most of those, so that figure and the "
                                 "errors are rough. Take more pivots"
                               : "; low scores are rougher than their errors say");
}

void Assessment::add_to(Scores& scores) const {
  scores.findings.set("pivots", pivots);
  scores.findings.set("exact", exact);
  scores.findings.set("expected_overlap", has_errors ? nodes.expected : 0.0);
  if (edges) scores.findings.set("expected_edge_overlap", has_errors ? edges->expected : 0.0);
  scores.findings.set("too_few_pivots", too_few());
  scores.findings.set("verdict", in_words());
  (too_few() ? scores.warnings : scores.remarks).push_back(in_words());
}

}  // namespace betwixt
