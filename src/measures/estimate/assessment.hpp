// Judges the quality of an estimate from the estimate itself. Every function is collective over a
// team, whose ranks each hold a part of the nodes or edges.
#pragma once

#include <optional>

#include "engine/communicator.hpp"
#include "engine/scores.hpp"

namespace betwixt {

/// A few pivots just behind a node give it far more credit than all others. A sample that misses
/// them underestimates both the score x and the error s. So every s² above 0 is raised to at least
/// min(mean(s² / x^1.5) × x^1.5 / 2, x²), with the mean taken over the top 1 %. The half and the
/// power are fitted, so that two standard errors cover the truth as often as they should.
void raise_small_errors(std::span<const double> scores, std::span<double> errors,
                        const Communicator& team);

struct Overlap {
  std::uint64_t top = 0;  ///< max(1, ⌊share × items⌋)
  double expected = 1;
  /// Most top scores come from at most a pivot or two, so their errors say little.
  bool is_thin = false;
};

/// Models each true score as normal, with the estimate x as its mean and the standard error s. The
/// threshold τ is set so that the probabilities p = Φ((x − τ) / s) add up to the size of the top.
/// The expected overlap is the mean of p × (1 − 0.6 (s/x)⁴) over the estimated top. The last factor
/// is fitted: a score from one pivot has s = x, and is often in the top by luck, in place of a node
/// that no pivot has credited. For the same reason a score of 0 counts as a miss.
Overlap expected_overlap(std::span<const double> scores, std::span<const double> errors,
                         double share, const Communicator& team);

/// How good a result of `estimate` is.
struct Assessment {
  std::uint64_t pivots = 0;
  bool exact = false;
  bool has_errors = true;  ///< false if there are too few pivots to estimate errors
  double top_share = 0;
  Overlap nodes;
  std::optional<Overlap> edges;

  [[nodiscard]] double least_overlap() const {
    return std::min(nodes.expected, edges ? edges->expected : 1);
  }
  [[nodiscard]] bool too_few() const {
    return !has_errors || nodes.is_thin || (edges && edges->is_thin);
  }
  [[nodiscard]] std::string in_words() const;
  /// Adds it as findings, and as a remark or a warning.
  void add_to(Scores& scores) const;
};

}  // namespace betwixt
